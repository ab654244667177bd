"""Each result that a release has corrected, and why. `verify` explains a difference from this list."""

import textwrap

from attrs import frozen


@frozen(kw_only=True)
class Correction:
    release: str
    """The first release that gives the right result."""
    reason: str
    rules: tuple[str, ...] = ()
    """Shipped rules, or whole packs."""
    analyses: tuple[str, ...] = ()
    functions: tuple[str, ...] = ()
    """The built-in functions, which read a file or measure a hull."""


_PANEL_SOLVES = (
    "wave_loads",
    "motions",
    "long_term",
    "mooring_statics",
    "mooring_tensions",
    "mooring_fatigue",
    "hanging_riser",
    "nonlinear_roll",
)
CORRECTIONS = (
    Correction(
        release="0.3.0",
        rules=("imo.load_lines.freeboard",),
        reason=(
            "The freeboard deck is the lowest line of the exposed deck, so a step, a well or a bulwark changes the "
            "depth, and a recess in the hull is measured. The length ends at a hollow in the stem."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("imo.load_lines.freeboard",),
        reason=(
            "The credit for a high poop or forecastle belongs to its own half of the sheer. An excess of sheer earns "
            "a deduction only under a superstructure that covers amidships. A low forecastle's end does not add to "
            "the bow height."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("imo.load_lines.freeboard",),
        reason=(
            "Type A fails for a ship that is not for liquids, and a barge's reliefs fail for a ship with propulsion. "
            "A reduced freeboard is incomplete until its damage cases are given."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("imo.load_lines.damage", "imo.modu_code.damaged"),
        analyses=("stability",),
        reason=(
            "A damaged vessel that sinks or capsizes fails its damage rule. Its analysis is complete, and gives no "
            "curve."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("imo.modu_code.damaged",),
        reason="A self-elevating unit's range of stability is judged.",
    ),
    Correction(
        release="0.3.0",
        rules=(
            "imo.is_code_2008",
            "imo.modu_code",
            "imo.load_lines",
            "floating_buildings",
            "iacs.ur_s11",
            "inland_proposals",
            "dnv.st_0119",
        ),
        reason=(
            "A rule is not applicable to a vessel or a loading that it is not for, as far as the vessel's type, size, "
            "engines and features show that."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("imo.is_code_2008", "imo.load_lines", "iacs.ur_s11"),
        functions=("keel_height",),
        reason="A skeg, a bar keel or a box keel below the baseline is not taken for the keel.",
    ),
    Correction(
        release="0.3.0",
        rules=("imo.is_code_2008", "imo.load_lines", "iacs.ur_s11"),
        functions=("breadth_at",),
        reason="A fender, a belting or a bilge keel is no part of the moulded breadth.",
    ),
    Correction(
        release="0.3.0",
        rules=("imo.load_lines.freeboard",),
        functions=("deck_height", "side_area"),
        reason=(
            "A dip in the deck lowers the depth as a well does, and a deep recess does not lower the form "
            "coefficients. A deck that is lower inboard than at its side is found."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("iacs.ur_s11",),
        reason="The least moment of inertia is judged.",
    ),
    Correction(
        release="0.3.0",
        analyses=(
            "equilibrium",
            "stability",
            "nonlinear_roll",
            "mooring_statics",
            "mooring_tensions",
            "mooring_fatigue",
        ),
        functions=("deck_height", "side_area"),
        reason="The top of a bulwark, of a pontoon or of a bilge keel is not taken for the deck edge.",
    ),
    Correction(
        release="0.3.0",
        functions=("offsets",),
        reason=(
            "Stations are joined from chine to chine, whichever of their heights are equal. A hard chine was cut off."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("imo.marpol",),
        reason=(
            "A phase earlier than the ship's dates give fails, and so does a feature, a factor or a deduction that is "
            "not for its type. A gas carrier built to carry LNG since 2015 is an LNG carrier."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("imo.marpol",),
        reason=(
            "A ship is not put out of scope by a deadweight, a tonnage or an `as_type` that does not fit the rest "
            "of its data. The check is incomplete."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("imo.marpol.eedi",),
        reason=(
            "A passenger ship with no electric power table cannot pass, because the formula in its place is too low."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("imo.marpol",),
        reason=(
            "Where a rule does not apply, a result that rests on data that were left out is missing. It was worked "
            "out without them."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("dnv.ru_ship", "iacs.ur_e5", "iacs.ur_e13", "iacs.ur_e24"),
        functions=("waveform",),
        reason=(
            "A COMTRADE record is held to its declared range, which decides what is a gap and what is clipped. "
            "Voltages outside it make a rule incomplete."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("shallow_water",),
        reason=(
            "A clearance is incomplete where the squat is known to be too low: above a depth Froude number of 0.7, or "
            "by a law that ignores near banks."
        ),
    ),
    Correction(
        release="0.3.0",
        rules=("api.rp_2sk", "dnv.os_e301", "dnv.st_0119"),
        reason="A storm with no waves, wind, current or force is incomplete. The pretension alone was judged.",
    ),
    Correction(
        release="0.3.0",
        functions=("moordyn",),
        reason=(
            "A MoorDyn file's water density is used. Any other option or column that changes the answer is used or "
            "refused."
        ),
    ),
    Correction(
        release="0.3.0",
        analyses=_PANEL_SOLVES,
        reason=(
            "The frequencies of a panel solve follow the interference between a hull's parts. Between them, loads and "
            "drift were smoothed, by more than the stated error."
        ),
    ),
    Correction(
        release="0.3.0",
        analyses=_PANEL_SOLVES,
        reason="Panels at a sharp edge are cut into strips. Plain ones overstated added mass and excitation there.",
    ),
    Correction(
        release="0.3.0",
        rules=("nordforsk.seakeeping",),
        reason="A cargo ship that claims the limits of a naval or a fast small craft fails.",
    ),
    Correction(
        release="0.3.0",
        functions=("wamit",),
        reason=(
            "WAMIT files with another first column, unit of length or origin, or of another hull, are refused. A .HST "
            "file in capitals is read."
        ),
    ),
    Correction(
        release="0.3.0",
        functions=("ndbc",),
        reason="NDBC's files of directions are refused. They were read as densities.",
    ),
    Correction(
        release="0.3.0",
        functions=("mesh",),
        reason="What follows the twelve numbers of a GDF panel is passed over. It was read as a coordinate.",
    ),
    Correction(
        release="0.3.0",
        functions=("csv", "xlsx"),
        reason=(
            "A cell that shows a percentage means that under any header. A list in one column does not settle the "
            "decimal mark of another. A total is refused wherever its name says so; it counted twice."
        ),
    ),
)

REWORDED: dict[str, tuple[str, ...]] = {
    "0.3.0": (
        "hydrostatics",
        "hydrostatic_table",
        "still_water_loads",
        "power_quality",
        "morison_loads",
        "design_waves",
        "spectral_fatigue",
        "service_speed",
        "availability",
        "decay_test",
        "sweep",
        "limit",
    )
}
"""The analyses whose warnings each release changed, beside those that it corrected."""


def describe_corrections() -> str:
    """The text of `mspec describe corrections`."""
    lines = []
    for correction in CORRECTIONS:
        calls = [f"{name}(…)" for name in correction.functions]
        reached = ", ".join([*correction.rules, *correction.analyses, *calls])
        lines.append(f"{correction.release}: {reached}")
        lines.append(textwrap.fill(correction.reason, 100, initial_indent="    ", subsequent_indent="    "))
    return "\n".join(lines)
