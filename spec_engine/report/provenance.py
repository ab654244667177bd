"""The versions that a result was made with."""

import platform
from functools import cache
from importlib.metadata import PackageNotFoundError, version

_LIBRARIES = (
    "numpy",
    "scipy",
    "manifold3d",
    "trimesh",
    "capytaine",
    "lark",
    "pint",
    "networkx",
    "matplotlib",
    "pandas",
    "typst",
)


def version_of(distribution: str) -> str:
    try:
        return version(distribution)
    except PackageNotFoundError:
        return "not installed"


@cache
def versions() -> dict[str, str]:
    """The versions of mspec, of Python and of each library that can change a result or a report."""
    return {
        "mspec": version_of("mspec-engine"),
        "Python": platform.python_version(),
        **{name: version_of(name) for name in _LIBRARIES},
    }
