"""For each code: when it is raised, and how it is closed."""

CODES: dict[str, tuple[str, str]] = {
    "panel_error": (
        "The wave loads' estimated error is large enough to matter to a requirement's margin.",
        "Give the analysis a smaller `panel_size`.",
    ),
    "undamped_resonance": (
        "A motion's response is ruled by a resonance that has almost no damping.",
        "Give the vessel its `drag` parts, or the loading a `damping`.",
    ),
}
