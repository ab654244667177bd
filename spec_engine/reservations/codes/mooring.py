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
    "mooring_mismatch": (
        "A mooring does not fit its vessel, its site or its own file: a line runs through the hull, say.",
        "Check the fairleads, the anchors and the depth, and the axes that they are given in.",
    ),
    "few_headings": (
        "A mooring is judged in weather from too few directions to be sure that the worst is among them.",
        "Give the analysis `rotations` at steps of 45° or less, as far round as symmetry leaves open.",
    ),
}
