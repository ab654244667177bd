"""The language server. `‸` marks the cursor."""

import asyncio
import json
import re
import sys
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.lsp.client import LanguageClient

from helpers import ROOT
from spec_engine.editing import hover
from spec_engine.editing.completion import completions
from spec_engine.editing.document_index import DocumentIndex
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.source import Source

SPEC = """let kg = 7 m
vessel barge { type = "tanker", hull = box((0, 90) m, (-13, 13) m, (0, 6) m) }
loading laden { vessel = barge, weight cargo { mass = 6400 t, cog = (45 m, 0 m, kg) } }
analysis intact: stability { loading = laden }
check general: imo.is_code_2008.general { stability = intact }
"""


def at_cursor(text):
    text = SPEC + text
    return Source("a.mspec", text.replace("‸", ""), Path()), text.index("‸")


@pytest.mark.parametrize(
    ("text", "offered", "left_out"),
    [
        ("‸", "vessel analysis let", "mass"),
        ("loading l {\n  weight w { ma‸ }\n}", "mass cog", "vessel"),
        ("environment e { for x in [1] { waves: regular {\n ‸", "height period", "hs"),
        ('vessel v { type = "‸', "tanker bulk_carrier", "kg"),
        ("vessel v { type = ‸ }", "tanker kg", "hull"),
        ('constraint c { require barge.type == "t‸" }', "tanker", "kg"),
        ("loading l { vessel = ‸ }", "barge", "kg"),
        ("analysis a: ‸", "stability motions", "kg"),
        ("environment e { waves: ‸", "jonswap", "stability"),
        ("check c: imo.is‸", "imo.is_code_2008.weather", "stability"),
        ("check c: plates.compressive_strength {\n ‸\n}", "crack_length", "hull"),
        ("check c: plates.compressive_strength { condition = ‸ }", "cracked", "tanker"),
        ("constraint c { require max(intact.‸\n}", "gm equilibrium loading", "kg"),
        ("let x = intact.equilibrium.dr‸", "draught", "gz"),
        ("for s in intact.sides { let x = s.‸ }", "flooding_angle", "sides"),
        ('rule r(ship: vessel) { clause "1" { require ship.‸ } }', "deadweight", "gm"),
        ("for heel in [1] deg { let x = h‸ }", "heel kg sqrt", "mass"),
        ("let x = 5 ‸", "kn", "sqrt"),
        ("# intact.‸", "", "gm"),
    ],
)
def test_completion(text, offered, left_out):
    labels = {offer.label for offer in completions(*at_cursor(text), Scheduler())[1]}
    assert set(offered.split()) <= labels and left_out not in labels


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("let x = k‸g", "7 m, which is a length"),
        ("let x = 3 k‸n", "1 kn is 0.514444 m/s"),
        ("let x = intact.equilibrium.dra‸ught", "Usual unit: m"),
        ("vessel v { dead‸weight = 1 t }", "Summer deadweight. A mass. Usual unit: t."),
        ("analysis a: cross_c‸urves { }", "KN"),
        ("check c: imo.is_code_2008.gen‸eral { }", "MSC.267(85)"),
        ("let x = sq‸rt(2)", "The square root"),
    ],
)
def test_hover(text, words):
    source, place = at_cursor(text)
    assert words in hover.hover(DocumentIndex(source, Scheduler()), place)


@pytest.mark.parametrize(
    ("text", "where"),
    [
        ("let x = k‸g", "a.mspec:1"),
        ("let f(kg) = k‸g", "a.mspec:6"),
        ("let x = laden.car‸go.mass", "a.mspec:3"),
        ("let x = intact.g‸m", "a.mspec:4"),
        ("check c: imo.is_code_2008.general { stab‸ility = intact }", "imo/is_code_2008.mspec"),
    ],
)
def test_definition(text, where):
    source, place = at_cursor(text)
    assert hover.definition(DocumentIndex(source, Scheduler()), place).location.startswith(where)


@pytest.mark.slow
def test_no_place_in_a_half_typed_spec_troubles_it():
    for place in range(0, len(SPEC), 7):
        source = Source("a.mspec", SPEC[:place], Path())
        index = DocumentIndex(source, Scheduler())
        assert completions(source, place, Scheduler())[0] <= place and isinstance(hover.hover(index, place), str)
        hover.definition(index, place)


@pytest.mark.slow
def test_a_client_over_standard_input_and_output(tmp_path):
    (tmp_path / "żuraw part.mspec").write_text("\nlet crane = 5 t\n")
    uri = (tmp_path / "a.mspec").as_uri()
    text = 'import "żuraw part.mspec"\r\nlet x = ("🚢", crame)\r\n'
    document = types.TextDocumentIdentifier(uri)
    cursor = types.Position(1, 17)

    async def session():
        client = LanguageClient("test", "1")
        published = asyncio.Queue()
        client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params.diagnostics))
        await client.start_io(sys.executable, "-c", "from spec_engine.cli import main; main()", "lsp")
        try:
            await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
            client.initialized(types.InitializedParams())
            client.text_document_did_open(
                types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "mspec", 1, text))
            )
            (error,) = await published.get()
            assert "did you mean `crane`" in error.message
            assert (error.range.start.line, error.range.start.character) == (1, 15)
            change = types.TextDocumentContentChangeWholeDocument(text.replace("crame", "crane "))
            client.text_document_did_change(
                types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(2, uri), [change])
            )
            assert not await published.get()
            assert "5 t" in (await client.text_document_hover_async(types.HoverParams(document, cursor))).contents.value
            found = await client.text_document_definition_async(types.DefinitionParams(document, cursor))
            assert (found.uri, found.range.start.line) == ((tmp_path / "żuraw part.mspec").as_uri(), 1)
            offers = await client.text_document_completion_async(types.CompletionParams(document, cursor))
            assert next(one for one in offers if one.label == "crane").text_edit.range.start.character == 15
            (edit,) = await client.text_document_formatting_async(
                types.DocumentFormattingParams(document, types.FormattingOptions(2, True))
            )
            assert "crane)" in edit.new_text
        finally:
            await client.shutdown_async(None)
            client.exit(None)
            await client.stop()

    asyncio.run(asyncio.wait_for(session(), 60))


def test_the_highlighter_knows_every_word_of_the_grammar():
    folder = ROOT / "grammar"
    patterns = json.loads((folder / "vscode/mspec.tmLanguage.json").read_text("utf-8"))["patterns"]
    keywords = next(one["match"] for one in patterns if one.get("name") == "keyword.control.mspec")
    assert set(re.findall(r"\w{2,}", keywords.replace(r"\b", ""))) == set(
        re.findall(r"\.2: /(\w+)\\b/", (folder / "mspec.lark").read_text("utf-8"))
    )
