"""Every reservation that the program itself can raise. A code is a promise: it is never renamed."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules


@cache
def shipped_codes() -> dict[str, tuple[str, str]]:
    """When each is raised, and how it is closed."""
    modules = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    return dict(sorted(item for module in modules for item in module.CODES.items()))
