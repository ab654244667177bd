"""For each code: when it is raised, and how it is closed."""

CODES: dict[str, tuple[str, str]] = {}
