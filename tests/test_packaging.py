import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import ROOT


def test_every_package_is_listed_for_the_wheel():
    listed = (ROOT / "pyproject.toml").read_text("utf-8")
    folders = [
        path.parent.relative_to(ROOT)
        for top in ("solvers", "spec_engine")
        for path in (ROOT / top).rglob("__init__.py")
    ]
    assert [folder for folder in folders if f'"{".".join(folder.parts)}",' not in listed] == []


@pytest.mark.slow
def test_a_script_in_a_clone_finds_the_shipped_files(tmp_path):
    """There Python takes `spec_engine` from the clone and not from the installation, so no grammar lies inside it."""
    for folder in ("solvers", "spec_engine", "grammar", "specs", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("vscode"))
    script = """
import spec_engine
from spec_engine.shipped import shipped_folder
assert "PASS" in spec_engine.run("specs/examples/barge/barge.mspec").to_html().upper()
print(spec_engine.__file__, *map(shipped_folder, ("grammar", "specs", "templates")), sep="\\n")
"""
    ran = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert [Path(line).relative_to(tmp_path).parts[0] for line in ran.stdout.splitlines()] == [
        "spec_engine",
        "grammar",
        "specs",
        "templates",
    ]
