"""A hash of the code that can change a node's output, and of no other.

That code is the modules of the node's function and inputs, and all that they import in turn. So a change to a report's
wording leaves a panel solve in the cache. Another package is taken whole, since it may load its modules in any way, and
a library is known by its version.
"""

import hashlib
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from spec_engine import shipped

OWN_PACKAGES = ("solvers", "spec_engine")
# These libraries run, show or lay out the work. None changes a number, and a cluster's workers need not have them all.
_NO_BEARING = frozenset(
    {"distributed", "jinja2", "loky", "lsprotocol", "markupsafe", "networkx", "platformdirs", "psutil", "pygls"}
    | {"rich", "typer", "typing_extensions", "typst"}
)
# Other libraries rest on these, whether or not a module imports them itself.
_ALWAYS = ("numpy", "scipy")
_DISTRIBUTIONS = {"attr": "attrs", "PIL": "pillow"}
# Ten times as quick as parsing. It also matches in a docstring, and that can only add to the code that is hashed.
_IMPORT = re.compile(
    r"(?m)(?:^|[;:])[ \t]*(?:from[ \t]+(?P<origin>[\w.]+)[ \t]+)?import\b[ \t]*(?P<names>\([^)]*\)|[^\n;]*)"
)


@cache
def code_fingerprint(modules: frozenset[str]) -> str:
    sources, libraries = code_reached(modules)
    content = hashlib.sha256(sys.version.encode())
    for name in sorted(libraries):
        content.update(f"{name} {_version(name)}\n".encode())
    for name in sorted(sources):
        content.update(f"{name} {len(sources[name])}\n".encode() + sources[name])
    if shipped.__name__ in sources:
        for name in ("mspec.lark", "units.txt"):
            content.update((shipped.shipped_folder("grammar") / name).read_bytes())
    return content.hexdigest()


def program_fingerprint() -> str:
    """The fingerprint of all of this program, which every machine of a cluster must share."""
    return code_fingerprint(all_own_modules())


@cache
def all_own_modules() -> frozenset[str]:
    return frozenset(name for package in OWN_PACKAGES for name in _package_sources(package))


def code_reached(modules: Iterable[str]) -> tuple[dict[str, bytes], set[str]]:
    """The source of these modules and of those that they import, and the names of the libraries that they import."""
    sources: dict[str, bytes] = {}
    libraries = set(_ALWAYS)
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        package = _package_of(name)
        available = _package_sources(package)
        taken = [name] if package in OWN_PACKAGES else list(available)
        for module in taken:
            if module in sources or module not in available:
                continue
            sources[module] = available[module]
            for imported in _imports(available[module]):
                if _is_library(_package_of(imported)):
                    libraries.add(_package_of(imported))
                else:
                    waiting.append(imported)
    return sources, libraries - _NO_BEARING - sys.stdlib_module_names


def _package_of(module: str) -> str:
    return module.partition(".")[0]


@cache
def _imports(source: bytes) -> frozenset[str]:
    """Every name that may be an imported module. A relative import stays within a package that is taken whole."""
    found = set()
    text = re.sub(r"\\\r?\n", " ", source.decode(errors="replace"))
    for match in _IMPORT.finditer(text):
        listed = re.sub(r"#.*|\bas\s+\w+", "", match["names"])
        names = re.findall(r"\w[\w.]*", listed)
        if origin := match["origin"]:
            found.update([origin, *(f"{origin}.{name}" for name in names)])
        else:
            found.update(names)
    return frozenset(name for name in found if not name.startswith("."))


@cache
def _is_library(package: str) -> bool:
    """Whether its version stands for its code. That of a package which is worked on where it lies does not."""
    if package in OWN_PACKAGES:
        return False
    if package in sys.stdlib_module_names or package in _NO_BEARING:
        return True
    return any(part in ("site-packages", "dist-packages") for place in _places(package) for part in place.parts)


@cache
def _package_sources(package: str) -> dict[str, bytes]:
    """A package's source, by module. It is read once, so that a later edit is not taken for the running code."""
    return {name: path.read_bytes() for place in _places(package) for name, path in _modules_in(place, package)}


def _places(package: str) -> list[Path]:
    """The folders of a package, or the file of a lone module."""
    if module := sys.modules.get(package):
        places = getattr(module, "__path__", None) or [getattr(module, "__file__", None)]
    else:
        found = find_spec(package)
        places = (found.submodule_search_locations or [found.origin]) if found else []
    return [Path(place) for place in places if place and Path(place).exists()]


def _modules_in(place: Path, package: str) -> Iterator[tuple[str, Path]]:
    if place.is_file():
        yield package, place
        return
    for folder, _, files in os.walk(place):
        prefix = ".".join([package, *Path(folder).relative_to(place).parts])
        for file in files:
            if file == "__init__.py":
                yield prefix, Path(folder, file)
            elif file.endswith((".py", ".so", ".pyd")):
                yield f"{prefix}.{file.partition('.')[0]}", Path(folder, file)


@cache
def _version(library: str) -> str:
    from importlib import metadata

    with suppress(metadata.PackageNotFoundError):
        return metadata.version(_DISTRIBUTIONS.get(library, library))
    # This search takes a good part of a second, so the usual name is tried first.
    return " ".join(map(metadata.version, metadata.packages_distributions().get(library, ())))
