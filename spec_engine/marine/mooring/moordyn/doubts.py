"""What a MoorDyn file holds that is not used: a doubt where it could turn a verdict, and else a remark."""

import math
from collections.abc import Iterator, Sequence

from solvers.common import GRAVITY
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.doubts import Doubt
from spec_engine.marine.mooring.moordyn.line_types import FileType
from spec_engine.marine.mooring.moordyn.lines import FileLine
from spec_engine.marine.mooring.moordyn.options import Options, is_option
from spec_engine.marine.mooring.moordyn.sections import POSITIVE, Sections
from spec_engine.marine.mooring.moordyn.tables import Table, entries

# Bending shapes a hanging line over a length of (EI / w)^(1/3). These are shares of the line's own length.
_BENDING_IN_DOUBT = 0.01
_BENDING_REFUSED = 0.1
# A line that all but floats is shaped by its tension, so it counts as having this share of its weight in air.
_LEAST_WET_SHARE = 0.1
# A seabed is rigid enough if a line sinks into it by less than this share of the depth.
_MOST_SINKING = 0.01
_MOORDYN_DENSITY = 1025.0
# The columns of a body's mass and volume, counted from 0.
_BODY_MASS_AND_VOLUME = (8, 11)


def remarks_on(lines: Sequence[FileLine], bodies: Table) -> Iterator[str]:
    """Remarks on the figures of the line types and of the body that are not used."""
    for made_of in _types_in(lines):
        if made_of.dynamic_stiffness:
            yield f"The MoorDyn file gives `{made_of.name}` a static and a dynamic EA. The static one is used."
        if made_of.bending_stiffness:
            yield f"The bending stiffness that the MoorDyn file gives `{made_of.name}` is not used."
        if made_of.has_lift:
            yield f"The vortex-induced vibration that the MoorDyn file gives `{made_of.name}` is not modelled."
    if any(body.is_nonzero(column, "this") for body in bodies.rows for column in _BODY_MASS_AND_VOLUME):
        yield "The mass and the volume of the MoorDyn file's body are not used: the vessel's are those of the spec."


def controlled_lines(sections: Sections, line_table: Table) -> Iterator[Doubt]:
    """One doubt if any line is under a controller, by the CONTROL section or by a column of its own table."""
    controlled = entries(sections.rows("control"))
    channel = line_table.index_of(r"c(on)?tro?l.*")
    if channel is not None:
        controlled += [row for row in line_table.rows if row.is_nonzero(channel, "a channel")]
    if controlled:
        message = "It puts the length of a line under a controller, which is not modelled."
        advice = "Give each line its shortest length, and take the control out."
        yield Doubt("left_out", message, advice, span=controlled[0].span)


def unread_tables(sections: Sections) -> Iterator[Doubt]:
    """A doubt for each table of figures under a title that is not known."""
    for title, rows in sections.others:
        if any(row.count_of_numbers() > 1 and not is_option(row) for row in rows):
            words = title.text.strip().strip("- ") or "---"
            message = f"The figures under its line {title.line}, `{words}`, were not read."
            yield Doubt("left_out", message, "Give that section MoorDyn's own title, or take it out.", span=title)


def bending(lines: Sequence[FileLine], options: Options) -> Iterator[Doubt]:
    """A doubt for each type whose bending stiffness would shape some of a line. Too much is refused."""
    for made_of in _types_in(lines):
        if not made_of.bending_stiffness:
            continue
        weight = max(abs(_wet_weight(made_of, options)), _LEAST_WET_SHARE * GRAVITY * made_of.mass, POSITIVE)
        shaped_length = (made_of.bending_stiffness / weight) ** (1 / 3)
        shortest = min(line.length for line in lines if made_of in _types_in([line]))
        effect = (
            f"bending stiffness is not modelled, and the EI of `{made_of.name}` would shape {shaped_length:.3g} m of a "
            f"line of {shortest:.4g} m"
        )
        if shaped_length > _BENDING_REFUSED * shortest:
            raise BadValueError(effect, "set EI to 0 to take the line as a chain", made_of.row.span)
        if shaped_length > _BENDING_IN_DOUBT * shortest:
            advice = "Confirm the tensions with a program that models bending."
            yield Doubt("left_out", f"A line's {effect}.", advice, span=made_of.row.span)


def soft_seabed(lines: Sequence[FileLine], options: Options) -> Iterator[Doubt]:
    """One doubt if a line would sink far into the seabed. It sinks by w/(k d), where k is the seabed's stiffness."""
    seabed = options.settings.get("seabed stiffness")
    if not seabed:
        return
    depth = options.value("depth") or _depth_of_anchors(lines)
    most_sinking = _MOST_SINKING * max(depth, POSITIVE)
    for made_of in _types_in(lines):
        if made_of.diameter and _wet_weight(made_of, options) / most_sinking > seabed.value * made_of.diameter:
            message = (
                f"Its seabed is so soft, at {seabed.value:.3g} Pa/m, that `{made_of.name}` would sink in by more "
                f"than {100 * _MOST_SINKING:.0f} % of the depth. The seabed is taken to be rigid."
            )
            yield Doubt("left_out", message, f"Check `{seabed.row.word(1)}`.", span=seabed.row.span)
            return


def _depth_of_anchors(lines: Sequence[FileLine]) -> float:
    """The depth of the deepest anchor, or infinity if none has a z."""
    levels = [line.points[0].at[2] for line in lines]
    return max((-level for level in levels if not math.isnan(level)), default=math.inf)


def _wet_weight(made_of: FileType, options: Options) -> float:
    return made_of.wet_weight(options.value("density") or _MOORDYN_DENSITY)


def _types_in(lines: Sequence[FileLine]) -> list[FileType]:
    """The types that some lines use, each once."""
    by_name = {segment.made_of.name: segment.made_of for line in lines for segment in line.segments}
    return list(by_name.values())
