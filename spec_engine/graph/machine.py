"""What this machine can give to a run."""

from contextlib import suppress
from pathlib import Path

# Where Linux keeps a container's limit, in the present layout of control groups and in the former one.
_CONTAINER_LIMITS = (Path("/sys/fs/cgroup/memory.max"), Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"))


def usable_cores() -> int:
    import loky

    return loky.cpu_count()


def available_memory() -> float:
    """The machine's memory in bytes, or any lower limit on this process or its container."""
    import psutil

    limits = [psutil.virtual_memory().total]
    if hasattr(psutil, "RLIMIT_AS"):  # Linux and FreeBSD
        soft_limit, _ = psutil.Process().rlimit(psutil.RLIMIT_AS)
        limits.append(soft_limit)
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(path.read_text()))
    # No limit is written as a negative one.
    return float(min(limit for limit in limits if limit > 0))
