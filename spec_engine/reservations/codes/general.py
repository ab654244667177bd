"""For each code: when it is raised, and how it is closed."""

CODES: dict[str, tuple[str, str]] = {
    "empty_loop": (
        "A loop that would declare weights, loadings, checks or other parts of the model has nothing to go through.",
        "Mend the list or its filter, or remove the loop.",
    ),
    "edition": (
        "The ship's dates put it under another edition of the rule than the one applied.",
        "Judge the ship by its own edition, or have the Administration agree to this one.",
    ),
    "left_out": (
        "An input or a part of the model was left out, and what stands in for it could turn the verdict.",
        "Give what the message names.",
    ),
    "outside_range": (
        "A formula or a method is used outside the range for which it holds.",
        "Confirm the result by model tests or by another method.",
    ),
    "relaxed_figure": (
        "A figure is set more leniently than the rule's own.",
        "Use the rule's figure, or have the Administration agree to this one.",
    ),
    "not_judged": (
        "The cited regulation has a part that the rule leaves out, and no other check covers it.",
        "Add a check of that part, or show it by other means.",
    ),
    "over_load_line": (
        "An intact loading floats deeper than its vessel's load line allows in that water.",
        "Lighten the loading, or mend the load line.",
    ),
}
