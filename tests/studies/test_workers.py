"""Other processes: a pool, a real Dask cluster on loopback, and a watching command."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

import spec_engine
from helpers import mspec, subdivided, triangles_of, write_mesh
from solvers.geometry.primitives import box
from spec_engine.graph.cluster import Cluster
from spec_engine.graph.workers import Pool

pytestmark = pytest.mark.slow

SPEC = """let kg = 4 m
vessel barge { hull = mesh("hull.stl", unit = 1 m) }
for mass in [2200, 9000] t {
  loading laden { vessel = barge, weight all { mass = mass, cog = (30 m, 0 m, kg) } }
  analysis intact: stability { loading = laden }
}
check general: imo.is_code_2008.general { stability = intact[2200 t] }
sweep heights { vary kg { values = 3 m .. 6 m step 0.1 m }, record { gm = intact[2200 t].gm }, checks = [general] }
limit top { vary kg { between = (3, 6) m }, checks = [general] }
"""


@pytest.fixture
def local(here):
    write_mesh(here / "hull.stl", subdivided(triangles_of(box((0, 60), (-6, 6), (0, 6))), 4), binary=True)
    Path("a.mspec").write_text(SPEC)
    return spec_engine.run("a.mspec", cache=False).to_json()


def counting(monkeypatch, cls, after=lambda count: None):
    """The names of the nodes that the workers did."""
    done, original = [], cls.run

    def run(workers, nodes, most):
        for node, outcome in original(workers, nodes, most):
            done.extend([node.name] * bool(outcome.output or outcome.error))
            after(done.count("judge_variants"))
            yield node, outcome

    monkeypatch.setattr(cls, "run", run)
    return done


def test_two_jobs_give_the_bytes_of_one(local, monkeypatch):
    done = counting(monkeypatch, Pool)
    assert spec_engine.run("a.mspec", cache=False, jobs=2).to_json() == local and done.count("judge_variants") >= 31


def test_by_default_quick_work_starts_no_process(local, monkeypatch):
    done = counting(monkeypatch, Pool)
    assert mspec("run", "a.mspec", "--only", "general").exit_code == 0 and not done


def test_a_variant_that_needs_another_file_is_done_at_home(here):
    for name in "abc":
        Path(f"{name}.csv").write_text(f"x\n{ord(name)}\n")
    Path("a.mspec").write_text(
        'let f = "a.csv"\nlet t = csv(f)\nsweep s { vary f { values = ["a.csv", "b.csv", "c.csv"] }, record { x = sum(t.x) } }'
    )
    assert spec_engine.run("a.mspec", jobs=2).value("s.table.x") == [97, 98, 99]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def until(condition, seconds=60):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.1)


def test_a_cluster_with_no_shared_disk_gives_the_local_result_though_a_worker_is_killed(
    local, monkeypatch, tmp_path_factory
):
    distributed = pytest.importorskip("distributed")
    port, elsewhere = free_port(), tmp_path_factory.mktemp("elsewhere")
    address, common = (
        f"tcp://127.0.0.1:{port}",
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )
    roles = [["scheduler", "--port", str(port)], *[["worker", address, "--nthreads", "1", "--no-nanny"]] * 2]
    processes = [
        subprocess.Popen([sys.executable, "-m", "dask", *role, *common], cwd=elsewhere, stderr=subprocess.DEVNULL)
        for role in roles
    ]
    try:
        with distributed.Client(address, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)

        def midway(count):
            # Once the spec has been read, its files are gone for everyone.
            Path("hull.stl").unlink(missing_ok=True)
            if count == 8:
                processes[1].kill()

        done, sent, share = counting(monkeypatch, Cluster, midway), set(), Cluster._shared
        monkeypatch.setattr(
            Cluster, "_shared", lambda *arguments: sent.add((future := share(*arguments)).key) or future
        )
        assert spec_engine.run("a.mspec", cache=False, cluster=address).to_json() == local
        assert done.count("judge_variants") >= 42 and "upright" in done and processes[1].poll() is not None
        assert 0 < len(sent) < 8
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.parametrize(
    ("address", "words"), [("tcp://127.0.0.1:{}", "cannot be reached"), ("127.0.0.1", "not the address")]
)
def test_a_scheduler_that_is_not_there_is_refused(address, words, here):
    Path("a.mspec").write_text("let x = 1")
    ran = mspec("run", "a.mspec", "--cluster", address.format(free_port()))
    assert ran.exit_code == 2 and words in ran.stderr and "dask scheduler" in ran.stderr


@pytest.mark.skipif(os.name == "nt", reason="it sends Ctrl-C as a signal")
def test_watching_runs_again_on_each_save_and_outlives_a_mistake(here):
    Path("a.mspec").write_text('import "b.mspec"\nconstraint c { require x < 2 }')
    Path("b.mspec").write_text("let x = 1")
    command = [
        sys.executable,
        "-c",
        "from spec_engine.cli import main; main()",
        "run",
        "a.mspec",
        "--watch",
        "--json",
        "a.json",
    ]
    with Path("log").open("w") as log:
        process = subprocess.Popen(
            command, stdout=log, stderr=log, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
        )
    try:
        verdicts = []
        for number, text in enumerate(["let x = ", "let x = 3", None], 1):
            until(lambda wanted=number: len(re.findall("Watching", Path("log").read_text())) >= wanted)
            verdicts.append(json.loads(Path("a.json").read_text())["verdict"])
            if text:
                Path("b.mspec").write_text(text)
        process.send_signal(signal.SIGINT)
        assert (verdicts, process.wait(20)) == (["pass", "pass", "fail"], 130) and "b.mspec:1" in Path(
            "log"
        ).read_text()
    finally:
        process.kill()
