"""Each result that a release has corrected, and why. `verify` explains a difference from this list."""

import textwrap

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


def describe_corrections() -> str:
    lines = []
    for one in CORRECTIONS:
        lines.append(
            f"{one.release}: {', '.join([*one.rules, *one.analyses, *(f'{name}(…)' for name in one.functions)])}"
        )
        lines.append(textwrap.fill(one.reason, 100, initial_indent="    ", subsequent_indent="    "))
    return "\n".join(lines)
