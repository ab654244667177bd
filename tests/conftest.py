import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """Tests share solves with each other, and never with the user."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MSPEC_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def reference_data():
    """Other people's meshes and results, which cannot ship with the project."""
    folder = os.environ.get("MSPEC_REFERENCE_DATA")
    if not folder:
        pytest.skip("set MSPEC_REFERENCE_DATA to the folder of reference data")
    return Path(folder).resolve()


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def solved(monkeypatch, tmp_path):
    """The names of the nodes that run, with nothing in the cache from other tests."""
    from spec_engine.graph.scheduler import Scheduler

    names, original = [], Scheduler._run_here
    monkeypatch.setenv("MSPEC_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(
        Scheduler, "_run_here", lambda scheduler, node: names.append(node.name) or original(scheduler, node)
    )
    return names
