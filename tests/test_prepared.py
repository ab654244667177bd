"""What is made once on a machine is the same when it is read back, and is never stale or damaged."""

import subprocess
import sys

import attrs
import pytest

from spec_engine import prepared as store
from spec_engine.checks import packs
from spec_engine.language.source import Source
from spec_engine.prepared import prepared


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "user_cache_path", lambda _: tmp_path / "cache")
    return tmp_path / "cache" / "prepared"


def test_it_is_made_once_for_the_same_ingredients(folder):
    assert prepared(lambda: 1, "a", "b") == 1
    assert prepared(lambda: 2, "a", "b") == 1
    assert prepared(lambda: 3, "ab") == 3


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda content: content[:-3], lambda content: content.replace(b"0.15", b"0.05")]
)
def test_a_damaged_file_is_made_again(damage, folder):
    prepared(lambda: "gm >= 0.15 m", "rule")
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert prepared(lambda: "afresh", "rule") == "afresh"
    assert prepared(lambda: "once more", "rule") == "afresh"


def test_one_file_cannot_stand_for_another(folder):
    prepared(lambda: "first", "a")
    (first,) = folder.iterdir()
    prepared(lambda: "second", "b")
    (second,) = set(folder.iterdir()) - {first}
    first.replace(second)
    assert prepared(lambda: "second", "b") == "second"


def test_nothing_needs_to_be_written(folder):
    folder.parent.write_text("a file, where the folder would be")
    assert [prepared(lambda: 1, "a"), prepared(lambda: 2, "a")] == [1, 2]


def unfolded(node):
    """A syntax tree as plain data, which can be compared."""
    if isinstance(node, Source):
        return node.name, node.shipped, node.folder
    if attrs.has(type(node)):
        return type(node), [unfolded(getattr(node, field.name)) for field in attrs.fields(type(node))]
    return [unfolded(item) for item in node] if isinstance(node, tuple | list) else node


@pytest.mark.slow
def test_every_rule_pack_is_read_back_as_it_was_parsed(folder, monkeypatch):
    parse_or_read = packs._parsed.__wrapped__
    paths = sorted(packs._folder().rglob("*.mspec"))
    parsed = [unfolded(parse_or_read(path)) for path in paths]
    monkeypatch.setattr(packs, "parse", lambda *_: pytest.fail("it was parsed again"))
    assert [unfolded(parse_or_read(path)) for path in paths] == parsed


def test_an_edited_rule_pack_is_parsed_again(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(packs, "_folder", lambda: tmp_path)
    for limit in (1, 2):
        (tmp_path / "own.mspec").write_text(f"let limit = {limit}")
        (statement,) = packs._parsed.__wrapped__(tmp_path / "own.mspec").statements
        assert statement.value.value == limit


@pytest.mark.slow
def test_a_second_report_imports_neither_pint_nor_matplotlib():
    spec = "vessel v { hull = box((0, 9) m, (-1, 1) m, (0, 6) ft) }\nanalysis h: hydrostatics { vessel = v, draught = 1 m }"
    code = f"import sys, spec_engine; assert '<svg' in spec_engine.loads({spec!r}).run().to_html(); print(*sys.modules)"
    for _ in range(2):
        loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pint", "matplotlib"} & set(loaded)
