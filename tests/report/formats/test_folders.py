"""A folder of specs, and the root that a spec may not leave."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from helpers import ROOT, mspec

pytestmark = pytest.mark.slow


def test_a_folder_is_run_without_the_files_that_its_specs_import(here):
    Path("specs/parts").mkdir(parents=True)
    Path("specs/parts/limits.mspec").write_text("constraint c { require x <= 2 m }")
    for name, x in (("a", 1), ("b", 3)):
        Path(f"specs/{name}.mspec").write_text(f'let x = {x} m\nimport "parts/limits.mspec"')
    ran = mspec("run", "specs", "--json", "r.json", "--junit", "r.xml", "--html", "r.html", "--pdf", "r.pdf")
    verdicts = {name: one["verdict"] for name, one in json.loads(Path("r.json").read_text())["specs"].items()}
    assert (ran.exit_code, verdicts) == (1, {"a.mspec": "pass", "b.mspec": "fail"})
    assert ElementTree.parse("r.xml").getroot().get("failures") == "1" and "Validation" not in Path("r.html").read_text(
        "utf-8"
    )
    Path("specs/c.mspec").write_text("let = ")
    assert mspec("run", "specs").exit_code == 2


def test_the_validation_report_holds_and_the_manual_has_its_summary(here):
    ran = mspec("run", ROOT / "specs/validation", "--html", "v.html", "--pdf", "v.pdf")
    page = Path("v.html").read_text("utf-8")
    manual = (ROOT / "docs/methods/validation.md").read_text("utf-8")
    assert ran.exit_code == 0, ran.stdout
    assert all(words in page for words in ("Validation report", "Source: Hulme", "Expected", "Computed", "Deviation"))
    assert "not stated" not in page
    rows = re.findall(r"(?m)^PASS +(\w+)\.mspec.*comparisons (\d+)", ran.stdout)
    assert rows and rows == re.findall(r"(?m)^\| `(\w+)` \|[^|]*\| (\d+) \|", manual)


@pytest.mark.parametrize("way", ["../outside/{}", "{outside}/{}", "link/{}", "linked_{}"])
@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("f.mspec", 'import "{}"'),
        ("f.mspec", 'rule r() {{ import "{}" }}'),
        ("f.csv", 'let t = csv("{}")'),
        ("f.csv", 'let w = waveform("{}", dc = "U")'),
        ("f.cfg", 'let w = waveform("{}", dc = "U")'),
        ("f.png", 'company {{ name = "A", logo = image("{}") }}'),
    ],
)
def test_the_root_holds_for_every_kind_of_file(way, name, statement, here):
    outside = here / "outside"
    inside = here / "inside"
    outside.mkdir()
    inside.mkdir()
    (outside / name).write_text("# secret")
    try:
        (inside / "link").symlink_to(outside)
        (inside / f"linked_{name}").symlink_to(outside / name)
    except OSError:
        pytest.skip("this account cannot make links")
    (inside / "a.mspec").write_text(statement.format(way.format(name, outside=outside.as_posix())))
    for command in (["run"], ["diff", "inside/a.mspec"], ["export"]):
        ran = mspec(*command, "inside/a.mspec", "--root", "inside")
        assert ran.exit_code == 2 and "outside the folder" in ran.stderr
