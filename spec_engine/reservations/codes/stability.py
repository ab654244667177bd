"""For each code: when it is raised, and how it is closed."""

CODES: dict[str, tuple[str, str]] = {
    "no_openings": (
        "A criterion uses a flooding angle, and the vessel has no unprotected opening.",
        "Declare an `opening` for each vent, air pipe or door that cannot be closed weathertight.",
    ),
    "openings_one_side": (
        "The openings lie on one side of a hull that is alike on both.",
        "Declare those of the other side too, or write `mirrored = true` in each that has a twin.",
    ),
    "opening_under_water": (
        "An opening is under water in a position that is taken to be safe, and no flooding through it is modelled.",
        "Raise the opening, change the loading, or flood the space behind it.",
    ),
    "opening_inside_hull": (
        "An unprotected opening lies deep inside the watertight hull of an intact vessel.",
        "Give the point at which the sea would first run in, in vessel axes.",
    ),
    "no_windage": (
        "A wind criterion sees only the bare hull.",
        "Declare a `windage` for each deckhouse and for the deck cargo.",
    ),
    "weight_outside_hull": (
        "A centre of gravity is below the keel, or far beyond the ends or sides.",
        "Check its signs, its units and the origin of the vessel's axes.",
    ),
    "weight_repeated": (
        "A loading has a weight of the same name as one that it is `based_on`, or as its vessel, and both count.",
        "Write `replaces = true` in the later weight, or give it another name.",
    ),
    "space_cut": (
        "Most of a filled tank's shape is above the deck, and was cut off.",
        "Write `outside_hull = true` in the tank to keep it whole, or mend its shape.",
    ),
    "unusual_permeability": (
        "A flooded space has less permeability than the rule's figure for its `use`.",
        "Use the rule's figure, or give the space its true `use`.",
    ),
}
