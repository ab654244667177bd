"""Laying out the text of `mspec describe` and `mspec rules`."""

import textwrap
from collections.abc import Sequence

WIDTH = 100


def titled_list(title: str, rows: Sequence[tuple[str, str]]) -> list[str]:
    """The lines of a list of names and their texts, after a blank line and the title. With no rows, there are none."""
    if not rows:
        return []
    margin = max(len(name) for name, _ in rows) + 4
    lines = ["", title]
    for name, text in rows:
        lead = f"  {name}".ljust(margin)
        lines.append(textwrap.fill(text.strip() or "-", WIDTH, initial_indent=lead, subsequent_indent=" " * margin))
    return lines
