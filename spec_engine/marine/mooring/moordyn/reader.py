"""MoorDyn input files of versions 1 and 2, as far as they describe single lines from anchors to one vessel."""

from attrs import frozen

from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Source
from spec_engine.marine.mooring.moordyn.doubts import bending, controlled_lines, remarks_on, soft_seabed, unread_tables
from spec_engine.marine.mooring.moordyn.line_types import FEWEST_TYPE_COLUMNS, read_types
from spec_engine.marine.mooring.moordyn.lines import FEWEST_LINE_COLUMNS, FileLine, read_lines
from spec_engine.marine.mooring.moordyn.options import options_of
from spec_engine.marine.mooring.moordyn.points import BY_HAND, FEWEST_BODY_COLUMNS, FEWEST_POINT_COLUMNS, read_points
from spec_engine.marine.mooring.moordyn.sections import Sections, sections_of
from spec_engine.marine.mooring.moordyn.tables import entries, table_of

# The message and the advice for each section that must be empty.
_REFUSED_SECTIONS = {
    "rods": ("rods are not modelled", f"take them out, or {BY_HAND}"),
    "loads": ("external loads are not modelled", f"take them out, or {BY_HAND}"),
    "failures": ("a failure in the course of a run is not modelled", "take it out, and use `without` or `broken`"),
}


@frozen(eq=False, kw_only=True)
class MoorDynFile:
    """What a MoorDyn file says of a mooring. An option that it does not give is None."""

    lines: tuple[FileLine, ...]
    depth: float | None
    density: float | None
    friction: float | None
    remarks: tuple[str, ...]
    """What the file holds that is not used, and that could not turn a verdict."""
    doubts: tuple[Doubt, ...]
    """What it holds that is not used, and that could."""


def read_moordyn(source: Source) -> MoorDynFile:
    """The mooring in a file. Raises `BadValueError` for a mistake, or for anything that cannot be modelled."""
    sections = sections_of(source)
    _refuse_what_is_not_modelled(sections)
    types = read_types(table_of(sections.rows("types"), FEWEST_TYPE_COLUMNS))
    bodies = table_of(sections.rows("bodies"), FEWEST_BODY_COLUMNS)
    points = read_points(table_of(sections.rows("points"), FEWEST_POINT_COLUMNS), bodies)
    line_table = table_of(sections.rows("lines"), FEWEST_LINE_COLUMNS)
    lines = read_lines(line_table, types, points)
    if not lines:
        raise BadValueError(f'"{source.name}" has no lines')
    options = options_of(sections)
    return MoorDynFile(
        lines=lines,
        # A depth of 0 means that none is given.
        depth=options.value("depth") or None,
        density=options.value("density"),
        friction=options.value("friction"),
        remarks=(*options.remarks, *remarks_on(lines, bodies)),
        doubts=(
            *options.doubts,
            *controlled_lines(sections, line_table),
            *unread_tables(sections),
            *bending(lines, options),
            *soft_seabed(lines, options),
        ),
    )


def _refuse_what_is_not_modelled(sections: Sections) -> None:
    for name, (message, advice) in _REFUSED_SECTIONS.items():
        if rows := entries(sections.rows(name)):
            raise BadValueError(message, advice, rows[0].span)
