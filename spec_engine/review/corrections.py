"""Each result that a release has corrected, and why. `verify` explains a difference from this list."""

from attrs import frozen


@frozen(kw_only=True)
class Correction:
    release: str
    """The first that gives the right result."""
    reason: str
    rules: tuple[str, ...] = ()
    """Shipped rules, or whole packs."""
    analyses: tuple[str, ...] = ()
    functions: tuple[str, ...] = ()
    """Those that read a file or measure a hull."""


CORRECTIONS: tuple[Correction, ...] = ()

REWORDED: dict[str, tuple[str, ...]] = {"0.3.0": ()}
"""The analyses whose warnings each release changed."""
