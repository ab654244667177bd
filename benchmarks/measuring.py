"""Timing, and printing a result beside its target."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

MSPEC = str(Path(sys.executable).with_name("mspec"))
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def reference_data() -> Path:
    if "MSPEC_REFERENCE_DATA" not in os.environ:
        sys.exit("set MSPEC_REFERENCE_DATA to the reference data that docs/development/performance.md describes")
    return Path(os.environ["MSPEC_REFERENCE_DATA"]).resolve()


def medians(jobs: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """Each job's median time. The jobs take turns, so that a busy spell slows them alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken) for taken in times]


def command(*words: object) -> Callable[[], object]:
    return lambda: subprocess.run(list(map(str, words)), check=True, capture_output=True)


def peak_megabytes(*words: object) -> float:
    """Measured from a small parent, as a child starts out with its parent's footprint."""
    peak = subprocess.run([sys.executable, "-c", _PEAK, *map(str, words)], check=True, capture_output=True).stdout
    return int(peak) / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def report(what: str, figure: str, target: str, met: bool) -> None:
    print(f"{what}: {figure} (target {target}: {'met' if met else 'MISSED'})", flush=True)


def processor_seconds(job: Callable[[], object]) -> float:
    """The processor time that a job takes, in all the threads of this process and in those that it waits for."""
    before = os.times()
    job()
    after = os.times()
    return sum(after[:4]) - sum(before[:4])
