"""For each code: when it is raised, and how it is closed."""

CODES: dict[str, tuple[str, str]] = {
    "stray_offset": (
        "In a table of offsets, a station or a waterline is out of order, or a station between others has one point.",
        "Look for a slip in its position, and put the table in order.",
    ),
}
