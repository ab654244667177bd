"""The Green function needs nothing on disk."""

import os
import subprocess
import sys

import pytest

LOAD = "from spec_engine.marine.seakeeping.green_loading import load_green_function; load_green_function()"


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["open", "a_file/closed"])
def test_it_loads_and_writes_no_file_whether_or_not_capytaine_can_make_its_folder(tmp_path, folder):
    (tmp_path / "a_file").touch()
    environment = os.environ | {"CAPYTAINE_CACHE_DIR": str(tmp_path / folder)}
    subprocess.run([sys.executable, "-c", LOAD], env=environment, check=True)
    assert [path.name for path in tmp_path.rglob("*") if path.is_file()] == ["a_file"]
