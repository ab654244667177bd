"""A report is written whole, or not at all."""

from pathlib import Path

import pytest

from helpers import mspec
from spec_engine.report.formats.writing import write_whole


def test_an_interrupted_write_leaves_every_earlier_report(here, monkeypatch):
    Path("a.mspec").write_text("constraint c { require 1 < 2 }")
    Path("a.html").write_text("earlier")
    calls = iter([None])

    def interrupted(_):
        if next(calls, True):
            raise KeyboardInterrupt

    monkeypatch.setattr("os.fsync", interrupted)
    assert mspec("run", "a.mspec", "--html", "a.html", "--pdf", "a.pdf").exit_code == 130
    assert (
        sorted(path.name for path in here.iterdir()) == ["a.html", "a.mspec"]
        and Path("a.html").read_text() == "earlier"
    )


def test_a_failed_write_leaves_the_earlier_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError("no space")

    (tmp_path / "report.html").write_text("earlier")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match="no space"):
        write_whole({tmp_path / "report.html": "later"})
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("report.html", "earlier")]
