"""The manual is true: its specs and commands run, its links lead somewhere, and its reference is current."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import spec_engine
from helpers import ROOT, mspec

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# These set up the environment that the tests run in. The cluster's are run by tests/studies, on this machine, and the
# validation report's by tests/report.
RUN_ELSEWHERE = re.compile(r"py -m venv|\.venv|pip install \.$|dask |mspec run (.* --cluster|specs/validation )")


def run_command(line, site):
    words, status = shlex.split(line, comments=True), int((re.findall(r"# exits with (\d)", line) or [0])[0])
    if words[0] == "mspec" and not site.exists():
        ran = mspec(*words[1:])
        assert ran.exit_code == status, f"{line}\n{ran.output}"
        return
    program = {
        "mspec": [sys.executable, "-c", "from spec_engine.cli import main; main()"],
        "pip": [sys.executable, "-m", "pip"],
        "make": ["make", "--dry-run", "-C", ROOT],
    }[words[0]]
    offline = ["--target", site, "--no-index", "--no-build-isolation"] * (words[0] == "pip")
    if shutil.which(program[0]):
        environment = os.environ | {"PYTHONPATH": str(site)}
        ran = subprocess.run([*program, *words[1:], *offline], env=environment, capture_output=True, text=True)
        assert ran.returncode == status, f"{line}\n{ran.stderr}"


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_can_be_followed_from_top_to_bottom(page, here):
    """A name after a block's language is the file that the page says to save it as."""
    shutil.copytree(ROOT / "specs/validation", "specs/validation")
    for language, name, text in re.findall(r"(?s)```(\w+) ?([^\n]*)\n(.*?)```", page.read_text("utf-8")):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text, "utf-8")
        elif language == "mspec":
            result = spec_engine.loads(text).run()
            assert result.verdict in ("pass", "not_applicable"), str(result)
        elif language == "python":
            exec(text, {})
        elif language == "sh":
            for line in (line for line in text.splitlines() if not RUN_ELSEWHERE.match(line)):
                run_command(line, here / "site")
        else:
            assert language in ("text", "lua")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text("utf-8"))
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8")) if anchor else []
        assert target.exists() and (
            not anchor or anchor in [re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings]
        ), name
    assert page.name == "README.md" or page.relative_to(ROOT).as_posix() in (ROOT / "README.md").read_text("utf-8")


def test_the_reference_is_current():
    assert (ROOT / "docs/reference/reference.md").read_text("utf-8") == mspec("describe", "everything").stdout, (
        "run `make reference`"
    )
