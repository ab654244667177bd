"""How a kernel is compiled and cached, shown on one that is quick to compile."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

INNER = """
from solvers.numerics.compiling import inner

@inner
def scaled(x):
    return {factor} * x
"""
ENTRIES = """
from numba import types
from solvers.numerics.compiling import entry, make_ready
from toy.arithmetic import scaled

@entry
def answer(x):
    return scaled(x)

make_ready("toy", {answer: (types.float64,)})
"""
SCRIPT = """
import sys
from contextlib import nullcontext
from solvers.numerics.kernel_use import watching_kernels

with watching_kernels(lambda: nullcontext(print("compiling"))):
    from toy.entries import answer
print(answer(1.0), "scipy.linalg" in sys.modules)
"""
COMPILED = "compiling"
# numba's own cache imports SciPy's linear algebra even to load a function, so False shows that ours is called.
LOADED = "2.0 False"


@pytest.fixture
def toy(tmp_path):
    package = tmp_path / "toy"
    package.mkdir()
    (package / "__init__.py").write_text("")
    (package / "arithmetic.py").write_text(INNER.format(factor=2))
    (package / "entries.py").write_text(ENTRIES)
    return package


def started(toy):
    home = str(toy.parent / "home")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= {"HOME": home, "XDG_CACHE_HOME": home}
    words = [sys.executable, "-B", "-c", SCRIPT]
    return subprocess.Popen(words, cwd=toy.parent, env=environment, stdout=subprocess.PIPE, text=True)


def printed(process):
    output, _ = process.communicate()
    assert process.returncode == 0
    return output.strip()


def test_a_kernel_is_compiled_once_by_processes_at_once_and_again_when_any_of_its_files_changes(toy):
    outputs = [printed(process) for process in [started(toy), started(toy)]]
    assert all("2.0" in output for output in outputs) and any(COMPILED in output for output in outputs)
    assert printed(started(toy)) == LOADED
    (toy / "arithmetic.py").write_text(INNER.format(factor=3))
    assert printed(started(toy)).split()[:2] == [COMPILED, "3.0"]


@pytest.mark.skipif(sys.platform == "win32", reason="the user's cache folder is not set by a variable there")
def test_a_read_only_installation_uses_the_users_cache_and_mends_it_when_it_is_damaged(toy):
    # A file in the folder's place stops even an administrator from writing there.
    (toy / "__pycache__").write_text("")
    assert COMPILED in printed(started(toy))
    (index,) = (toy.parent / "home").rglob("*.nbi")
    index.write_bytes(index.read_bytes()[:40])
    assert printed(started(toy)).split()[:2] == [COMPILED, "2.0"]
    assert printed(started(toy)) == LOADED


def test_a_kernel_works_with_no_folder_that_can_be_written(toy):
    (toy / "__pycache__").write_text("")
    (toy.parent / "home").write_text("")
    assert printed(started(toy)).split()[:2] == [COMPILED, "2.0"]
