import pkgutil
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest
from loky import process_executor

from spec_engine.graph import machine
from spec_engine.graph.workers import Pool


def test_the_memory_is_the_machines_own_where_there_are_no_limits_to_read(monkeypatch):
    """As on Windows."""
    monkeypatch.delattr(psutil, "RLIMIT_AS", raising=False)
    monkeypatch.setattr(machine, "_CONTAINER_LIMITS", ())
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=64e9))
    assert machine.available_memory() == 64e9


@pytest.mark.parametrize(("written", "is_limit"), [("1000000\n", True), ("max\n", False)])
def test_a_containers_limit_counts(tmp_path, monkeypatch, written, is_limit):
    (tmp_path / "memory.max").write_text(written)
    monkeypatch.setattr(machine, "_CONTAINER_LIMITS", (tmp_path / "memory.max", tmp_path / "absent"))
    assert (machine.available_memory() == 1e6) == is_limit


@pytest.mark.slow
def test_a_worker_ends_with_its_run_though_its_parents_id_stays_the_same():
    """On Windows an orphan keeps its parent's id. Here the run is not the worker's parent at all."""
    watch = "from spec_engine.graph.workers import _end_with_parent as watch; print(flush=True); watch({})"
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as run:
        worker = subprocess.Popen([sys.executable, "-c", watch.format(run.pid)], stdout=subprocess.PIPE)
        try:
            worker.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                worker.wait(0.3)
            run.kill()
            assert worker.wait(30) == 1
        finally:
            worker.kill()
            worker.communicate()


@pytest.mark.slow
def test_a_worker_that_keeps_large_matrices_is_not_taken_for_a_leak():
    pool = Pool(2)
    try:
        pool.start()
        allowed = pool._executor.submit(pkgutil.resolve_name, "loky.process_executor:_MAX_MEMORY_LEAK_SIZE").result(60)
    finally:
        pool.close()
    # The first fails if loky renames its limit.
    assert process_executor._MAX_MEMORY_LEAK_SIZE < machine.available_memory() < allowed
