"""A hash of the code that can change a node's output, and of no other.

That code is the modules of the node's function and inputs, and all that they import in turn. So a change to a report's
wording leaves a panel solve in the cache. Another package is taken whole, since it may load its modules in any way. A
library is known by its version.
"""

import hashlib
import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from attrs import frozen

from spec_engine.graph.node_functions import hints_of
from spec_engine.graph.nodes import Node
from spec_engine.shipped import shipped_folder

if TYPE_CHECKING:
    from importlib.metadata import Distribution

ENTRY_POINT_GROUP = "mspec.analyses"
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


# A file that was saved later than this may not be the code that is running.
_LOADED_AT = time.time()


@frozen
class Code:
    """Some modules and all that they import."""

    files: dict[str, Path]
    """By module."""
    libraries: frozenset[str]


def modules_of(node: Node) -> frozenset[str]:
    """The modules from which all the code that can change a node's output is reached."""
    if hints_of(node.function).runs_any_code:
        return node.identity.modules | own_modules() | plugin_modules()
    return node.identity.modules


@cache
def own_modules() -> frozenset[str]:
    return frozenset(name for package in OWN_PACKAGES for name in _files_of(package))


@cache
def plugin_modules() -> frozenset[str]:
    """The modules of the analysis types that other packages add."""
    from importlib.metadata import entry_points

    return frozenset(entry.module for entry in entry_points(group=ENTRY_POINT_GROUP))


def program_fingerprint() -> str:
    """The fingerprint of all of this program, which every machine of a cluster must share."""
    return code_fingerprint(own_modules())


@cache
def code_fingerprint(modules: frozenset[str]) -> str:
    code = code_reached(modules)
    content = hashlib.sha256(sys.version.encode())
    for name in sorted(code.libraries):
        content.update(f"{name} {_version(name)}\n".encode())
    for name, path in sorted(code.files.items()):
        content.update(f"{name} {len(_source(path))}\n".encode() + _source(path))
    if shipped_folder.__module__ in code.files:
        for name in ("mspec.lark", "units.txt"):
            content.update(_source(shipped_folder("grammar") / name))
    return content.hexdigest()


def edited_since_loading(modules: frozenset[str]) -> str | None:
    """A module of this code that has been saved since the program was loaded, as in a notebook, if there is one.

    The fingerprint may then be that of other code than what runs.
    """
    now = time.time()
    for name, path in code_reached(modules).files.items():
        try:
            # A time in the future comes from another machine's clock.
            if _LOADED_AT < path.stat().st_mtime <= now:
                return name
        except OSError:
            return name
    return None


@cache
def code_reached(modules: frozenset[str]) -> Code:
    files: dict[str, Path] = {}
    libraries = set(_ALWAYS)
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        is_own = _package_of(name) in OWN_PACKAGES
        available = _files_of(_package_of(name))
        for module in [name] if is_own else available:
            if module in files or module not in available:
                continue
            files[module] = available[module]
            for imported in _imports(_source(available[module])):
                package = _package_of(imported)
                if package not in OWN_PACKAGES and (is_own or _is_library(package)):
                    libraries.add(package)
                else:
                    waiting.append(imported)
    return Code(files, frozenset(libraries - _NO_BEARING - sys.stdlib_module_names))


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
    """Whether the version of what a plug-in imports stands for its code.

    It does not for a package that was installed from a folder, or never installed: that changes under one version.
    """
    if package in sys.stdlib_module_names | _NO_BEARING or package in code_reached(own_modules()).libraries:
        return True
    distributions = _distributions(package)
    return bool(distributions) and all(_is_from_an_index(one) for one in distributions)


def _is_from_an_index(distribution: "Distribution") -> bool:
    is_installed = distribution.read_text("INSTALLER") is not None
    return is_installed and distribution.read_text("direct_url.json") is None


@cache
def _files_of(package: str) -> dict[str, Path]:
    """A package's files, by module."""
    return {name: path for place in _places(package) for name, path in _modules_in(place, package)}


@cache
def _source(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:  # it has gone since it was listed, which `edited_since_loading` tells
        return b""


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
    return " ".join(one.version for one in _distributions(library))


@cache
def _distributions(package: str) -> "list[Distribution]":
    """What installed a package."""
    from importlib import metadata

    with suppress(metadata.PackageNotFoundError):
        return [metadata.distribution(_DISTRIBUTIONS.get(package, package))]
    if not _places(package):
        return []
    # This search takes a good part of a second, so the usual name is tried first.
    return [metadata.distribution(name) for name in metadata.packages_distributions().get(package, ())]
