"""For each code: when it is raised, and how it is closed."""

CODES: dict[str, tuple[str, str]] = {
    "rope_on_seabed": (
        "Fibre rope touches the seabed.",
        "Lengthen the ground chain, or lift the rope with a buoy.",
    ),
    "line_dynamics": (
        "Quasi-static tensions or fatigue are judged for a line whose dynamics matter.",
        "Confirm the tensions by a dynamic analysis.",
    ),
}
