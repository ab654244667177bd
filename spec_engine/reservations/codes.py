"""Every reservation that the program itself can raise. A code is a promise: it is never renamed."""

from attrs import frozen


@frozen
class Code:
    when: str
    advice: str
    """How to close it, where whatever raises it has nothing better to say."""


CODES = {
    "ambiguous_number": Code(
        "A cell such as 52.400, or a quantity such as `20 m ^ 2`, could be read in two ways.",
        "Save the file with no thousands separator, and with [%] over percentages.",
    ),
    "buoyant_bulwark": Code(
        "A criterion uses the righting levers of a hull whose shape includes a thick bulwark.",
        "End the hull at its deck, and declare the bulwark as a `windage`.",
    ),
    "demand_not_met": Code(
        "A check reads the fuel, energy or load of a plant whose sources cannot meet its demand, so they are too low.",
        "Connect more sources, or lower the demand.",
    ),
    "disputed_reading": Code(
        "Sources disagree on what the rule demands, and only the more lenient reading passes.",
        "Look the point up in the rule book, or meet the stricter reading.",
    ),
    "doubtful_record": Code(
        "A measured record is all zeros, or its file has a different one for the same time.",
        "Choose another record, or delete the wrong one.",
    ),
    "edition": Code(
        "The ship's dates put it under another edition of the rule than the one applied.",
        "Judge the ship by its own edition, or have the Administration agree to this one.",
    ),
    "empty_loop": Code(
        "A loop that would declare weights, loadings, checks or other parts of the model has nothing to go through.",
        "Mend the list or its filter, or remove the loop.",
    ),
    "few_headings": Code(
        "A mooring is judged in weather from too few directions to be sure that the worst is among them.",
        "Give the analysis `rotations` at steps of 45° or less, as far round as symmetry leaves open.",
    ),
    "fit_error": Code(
        "A formula that was fitted to tests or calculations may be out by more than a requirement has to spare.",
        "Use a safety factor that covers the error of the fit.",
    ),
    "flawed_record": Code(
        "A part of a waveform record is missing, clipped, unread or too slowly sampled, and may hide the worst.",
        "Record it again.",
    ),
    "implausible_input": Code(
        "A figure is beyond what such ships or machines have, or does not fit with the others.",
        "Check the figure and its unit.",
    ),
    "left_out": Code(
        "An input or a part of the model was left out, and what stands in for it could turn the verdict.",
        "Give what the message names.",
    ),
    "line_dynamics": Code(
        "Quasi-static tensions or fatigue are judged for a line whose dynamics matter.",
        "Confirm the tensions by a dynamic analysis.",
    ),
    "mooring_mismatch": Code(
        "A mooring does not fit its vessel, its site or its own file: a line runs through the hull, say.",
        "Check the fairleads, the anchors and the depth, and the axes that they are given in.",
    ),
    "no_openings": Code(
        "A criterion uses a flooding angle, and the vessel has no unprotected opening.",
        "Declare an `opening` for each vent, air pipe or door that cannot be closed weathertight.",
    ),
    "no_windage": Code(
        "A wind criterion sees only the bare hull.",
        "Declare a `windage` for each deckhouse and for the deck cargo.",
    ),
    "not_judged": Code(
        "The cited regulation has a part that the rule leaves out, and no other check covers it.",
        "Add a check of that part, or show it by other means.",
    ),
    "opening_inside_hull": Code(
        "An unprotected opening lies deep inside the watertight hull of an intact vessel.",
        "Give the point at which the sea would first run in, in vessel axes.",
    ),
    "opening_under_water": Code(
        "An opening is under water in a position that is taken to be safe, and no flooding through it is modelled.",
        "Raise the opening, change the loading, or flood the space behind it.",
    ),
    "openings_one_side": Code(
        "The openings lie on one side of a hull that is alike on both.",
        "Declare those of the other side too, or write `mirrored = true` in each that has a twin.",
    ),
    "outside_range": Code(
        "A formula or a method is used outside the range for which it holds.",
        "Confirm the result by model tests or by another method.",
    ),
    "over_load_line": Code(
        "An intact loading floats deeper than its vessel's load line allows in that water.",
        "Lighten the loading, or mend the load line.",
    ),
    "panel_error": Code(
        "The wave loads' estimated error is large enough to matter to a requirement's margin.",
        "Give the analysis a smaller `panel_size`.",
    ),
    "record_mismatch": Code(
        "A waveform record does not fit its own header, the laws of a circuit, or its network.",
        "Check the file, the channels that are named, and the network.",
    ),
    "relaxed_figure": Code(
        "A figure is set more leniently than the rule's own.",
        "Use the rule's figure, or have the Administration agree to this one.",
    ),
    "rope_on_seabed": Code(
        "Fibre rope touches the seabed.",
        "Lengthen the ground chain, or lift the rope with a buoy.",
    ),
    "space_cut": Code(
        "Most of a filled tank's shape is above the deck, and was cut off.",
        "Write `outside_hull = true` in the tank to keep it whole, or mend its shape.",
    ),
    "stray_offset": Code(
        "In a table of offsets, a station or a waterline is out of order, or a station between others has one point.",
        "Look for a slip in its position, and put the table in order.",
    ),
    "total_row": Code(
        "A row of a table is the sum of others though no word says so, or is called a total and could be one.",
        "Remove the row if it is a total.",
    ),
    "undamped_resonance": Code(
        "A motion's response is ruled by a resonance that has almost no damping.",
        "Give the vessel its `drag` parts, or the loading a `damping`.",
    ),
    "unusual_permeability": Code(
        "A flooded space has less permeability than the rule's figure for its `use`.",
        "Use the rule's figure, or give the space its true `use`.",
    ),
    "wave_file_mismatch": Code(
        "WAMIT files differ a little from the vessel or the water that they are used for, or cannot be compared.",
        "Use a run for this hull, draught and depth of water.",
    ),
    "weight_outside_hull": Code(
        "A centre of gravity is below the keel, or far beyond the ends or sides.",
        "Check its signs, its units and the origin of the vessel's axes.",
    ),
    "weight_repeated": Code(
        "A loading has a weight of the same name as one that it is `based_on`, or as its vessel, and both count.",
        "Write `replaces = true` in the later weight, or give it another name.",
    ),
}
