"""The PDF is read back with pypdf."""

import io
import re
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from helpers import BARGE, REPORTED, mspec, only_error, run
from spec_engine.report.formats import pdf
from spec_engine.report.formats.templating import Templates

pytestmark = pytest.mark.slow

NASTY = '#read(\\"a.mspec\\") <script> {{ 7 * 7 }} $x^$ = *b* @preview/x ]) \\\\'
MEANT = '#read("a.mspec") <script> {{ 7 * 7 }} $x^$ = *b* @preview/x ]) \\'


def pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


@pytest.fixture(scope="module")
def content():
    return run(REPORTED).to_pdf()


def test_source(snapshot):
    """The style sheet, the versions and the digests vary apart from the layout, and are left out."""
    text = pdf.as_source(run(REPORTED)._document(False), "report", Templates()).text
    assert re.sub(r'#aside\("Made with.*|\b[0-9a-f]{64}\b', "", text[text.index("#set document") :]) == snapshot


def test_it_has_a_title_page_contents_and_running_heads(content):
    first, contents, *rest = texts = pages(content)
    assert all(words in first for words in ("Deck barge", "B-90", "Signature", "Approved by", "not a class approval"))
    assert "Contents" in contents and all("B-90, Revision B" in text for text in rest)
    assert all(f"Page {number} of {len(texts)}" in text for number, text in enumerate(texts, 1))


def test_it_is_pdf_a_with_bookmarks_and_vector_plots(content):
    reader = PdfReader(io.BytesIO(content))
    assert b"<pdfaid:part>2</pdfaid:part>" in content and "/OutputIntents" in reader.root_object
    assert [one.title.split()[1] for one in reader.outline if not isinstance(one, list)][::3] == [
        "Summary",
        "Inputs",
        "Provenance",
    ]
    assert not any(len(page.images) for page in reader.pages) and "Area judged in 2.2.1a" in " ".join(pages(content))


def test_the_same_inputs_give_the_same_bytes(content):
    assert run(REPORTED).to_pdf() == content


def test_a_long_table_repeats_its_header():
    texts = pages(
        run('constraint c { for n in 1 .. 150 step 1 { clause "a" { title = "Small", require n < 999 } } }').to_pdf()
    )
    with_rows = [text for text in texts if len(re.findall(r"c \(\d+\)", text)) > 5]
    assert len(with_rows) > 1 and all("Required Attained Margin" in text for text in with_rows)


def test_a_users_text_stays_text():
    text = " ".join(pages(run(f"""{BARGE}
    project {{ title = "{NASTY}", number = "{NASTY}", checked_by = "{NASTY}" }}
    company {{ name = "{NASTY}", details = ["{NASTY}"] }}
    analysis s: stability {{ loading = laden }}
    for name in ["{NASTY}"] {{
      constraint c {{
        title = name, warn {{ when = true, message = name }}
        clause "{NASTY}" {{ require area(s.gz, 0 deg, 9 deg) > 0 m*rad }}
      }}
    }}""").to_pdf()))  # fmt: skip
    assert text.count(MEANT) > 5


def test_other_alphabets_print_and_a_character_with_no_glyph_gives_a_warning(caplog):
    names = "Żółć Łódź Αθήνα Україна"
    assert names in pages(run(f'project {{ title = "{names}" }}').to_pdf())[0] and not caplog.text
    assert "[U+6D77][U+202E]" in pages(run('project { title = "海\u202e" }').to_pdf())[0] and "U+6D77" in caplog.text


@pytest.mark.parametrize("name", ["logo.png", "logo.jpg", "logo.svg"])
def test_the_house_style_is_in_both_formats(name, here):
    if name.endswith("svg"):
        Path(name).write_text(
            '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="3"><script>1</script><rect width="9" height="3"/></svg>'
        )
    else:
        Image.new("CMYK" if name.endswith("jpg") else "RGB", (90, 30)).save(name)
    Path("house.mspec").write_text(
        f'company {{ name = "Fjord Design", details = ["Quay 1"], logo = image("{name}"), colour = "#802020" }}'
    )
    result = run('import "house.mspec"')
    page = result.to_html()
    assert (
        all(words in page for words in ("Fjord Design", '<img src="data:image/', "--ink: #802020"))
        and "<script" not in page
    )
    assert "Fjord Design Quay 1" in pages(result.to_pdf())[0] and name in [
        one["path"] for one in result.to_dict()["inputs"]
    ]


@pytest.mark.parametrize(
    ("field", "words"),
    [('logo = image("a.png")', "not a sound"), ('logo = "a.png"', "image("), ('colour = "red; }"', "not a colour")],
)
def test_a_wrong_house_style_is_refused(field, words, here):
    Path("a.png").write_bytes(b"\x89PNG\r\n\x1a\n cut short")
    assert words in only_error(f'company {{ name = "A", {field} }}')


def with_templates(**fragments):
    Path("a.mspec").write_text('project { title = "Barge" }\nconstraint c { require 1 < 2 }')
    Path("own").mkdir()
    for name, text in fragments.items():
        Path("own", name.replace("_", ".")).write_text(text)
    return mspec("run", "a.mspec", "--templates", "own", "--html", "a.html", "--pdf", "a.pdf")


def test_a_template_replaces_or_adds_to_a_fragment_and_the_report_says_so(here):
    ran = with_templates(
        title_html_j2='{% include "shipped/title.html.j2" %}<p>Ours: {{ document.title }}',
        signatures_typ_j2="Stamp for #{{ document.title }}",
    )
    page = Path("a.html").read_text("utf-8")
    texts = pages(Path("a.pdf").read_bytes())
    assert ran.exit_code == 0 and "<h1>Barge" in page and "Ours: Barge" in page and "own templates: signatures" in page
    assert "Stamp for Barge" in texts[0] and "Signature" not in texts[0]


@pytest.mark.parametrize(
    ("fragments", "words"),
    [
        ({"titel_html_j2": ""}, 'did you mean "title.html.j2"'),
        ({}, "holds no template"),
        ({"title_html_j2": "\n{% if %}"}, "title.html.j2:2"),
        ({"title_html_j2": "{{ document.titel }}"}, "title.html.j2:1"),
        ({"title_html_j2": "{{ document.__class__.__init__.__globals__ }}"}, "unsafe"),
        ({"title_html_j2": "{{ document.checks.clear() }}"}, "unsafe"),
        ({"title_html_j2": '{% include "../a.mspec" %}'}, "no template"),
        ({"title_typ_j2": '#read("../a.mspec")'}, "cannot be set"),
        ({"title_typ_j2": '#import "@preview/any:1.0.0"'}, "opens no connection"),
    ],
)
def test_a_wrong_template_is_refused_and_the_earlier_reports_stay(fragments, words, here):
    Path("a.html").write_text("earlier")
    ran = with_templates(**fragments)
    assert (ran.exit_code, Path("a.html").read_text(), Path("a.pdf").exists()) == (
        2,
        "earlier",
        False,
    ) and words in ran.stderr


def test_fragments_can_be_copied_out_and_used_unchanged(here):
    names = mspec("templates").stdout.split()
    assert mspec("templates", *names).exit_code == 0 and mspec("templates", names[0]).exit_code == 2
    assert "Overall verdict" in run("").to_html("templates")


def test_a_wide_table_is_cut_into_parts():
    names, cells = (" | ".join(form.format(n) for n in range(30)) for form in ("c{}", "1234{}.6"))
    text = " ".join(pages(run(f"let wide = table {{\n| {names} |\n| {cells} |\n}}").to_pdf()))
    assert text.count("Wide, continued") == 2 and "123429.6" in text
