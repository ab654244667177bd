"""MoorDyn input files of versions 1 and 2, as far as they describe single lines from anchors to one vessel."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from attrs import frozen

from solvers.common import GRAVITY, Point
from spec_engine.language.diagnostics import BadValueError, suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Source, Span
from spec_engine.marine.mooring.moordyn.options import Options, is_option, options_of
from spec_engine.marine.mooring.moordyn.sections import (
    POSITIVE,
    Column,
    Row,
    Sections,
    Table,
    entries,
    number_in,
    sections_of,
    table_of,
)

_COUPLED = r"ves(sel)?|coupled|cpld|fair(lead)?"
_ATTACHMENTS = {
    "anchor": r"fix(ed)?|anch(or)?",
    "fairlead": rf"{_COUPLED}|(turbine|t)1|(body|b)\d+",
    "joint": r"free|con(nect)?|point",
}
_BY_HAND = "write this mooring with `line` blocks"
_REFUSED_SECTIONS = {
    "rods": ("rods are not modelled", f"take them out, or {_BY_HAND}"),
    "loads": ("external loads are not modelled", f"take them out, or {_BY_HAND}"),
    "failures": ("a failure in the course of a run is not modelled", "take it out, and use `without` or `broken`"),
}

_TYPE_COLUMNS = (
    None,
    Column("the diameter", r"d|dia(m|meter)?|dvol", "m"),
    Column("the mass", r"m|mass.*", "kg/m"),
    Column("EA", r"ea|(axial)?stiff(ness)?", "N"),
    Column("the damping", r"ba(/.*)?|cintdamp"),
)
_PLACE_COLUMNS = (None, None, Column("X", "x0?", "m"), Column("Y", "y0?", "m"), Column("Z", "z0?", "m"))
_POINT_COLUMNS = (*_PLACE_COLUMNS, Column("the mass", r"m|mass", "kg"), Column("the volume", r"v|vol(ume)?", "m^3"))
_LENGTH = Column("the length", r".*(unstr|len).*|l0?", "m")
_SEGMENTS = Column("the count of segments", r"n(um)?segs?|segments")
_FORCE_HEADINGS = r"f(ext)?[xyz]|force.*"
_SECOND_POINT_COLUMNS = 9

# Bending shapes a hanging line over a length of (EI / w)^(1/3). These are shares of the line's own length.
_BENDING_IN_DOUBT = 0.01
_BENDING_REFUSED = 0.1
# A line that all but floats is shaped by its tension, so it counts as having this share of its weight in air.
_LEAST_WET_SHARE = 0.1
# A seabed is rigid enough if a line sinks into it by less than this share of the depth.
_MOST_SINKING = 0.01
_MOORDYN_DENSITY = 1025.0


@frozen
class FileType:
    name: str
    diameter: float
    mass: float
    stiffness: float
    dynamic_stiffness: tuple[float, float] | None
    """EA at wave frequencies: its value at no load, and its growth with the mean tension."""
    bending_stiffness: float
    drag_coefficient: float
    """Across the line. Zero where the file gives none."""
    row: Row

    def wet_weight(self, density: float) -> float:
        return GRAVITY * (self.mass - density * math.pi / 4 * self.diameter**2)


@frozen
class FilePoint:
    role: str
    at: Point
    """An anchor that the file puts on the seabed by name has a z of NaN."""
    mass: float
    volume: float
    place: Span


@frozen(eq=False)
class FileLine:
    """From its anchor to its fairlead. It takes the ID of the file's line at the fairlead."""

    name: str
    points: tuple[FilePoint, ...]
    segments: tuple[tuple[FileType, float], ...]
    place: Span


@frozen(eq=False)
class MoorDynFile:
    lines: tuple[FileLine, ...]
    depth: float | None
    density: float | None
    friction: float | None
    remarks: tuple[str, ...]
    """What the file holds that is not used, and that could not turn a verdict."""
    doubts: tuple[Doubt, ...]
    """What could."""


_Link = tuple[Row, FileType, float, str, str]


def read_moordyn(source: Source) -> MoorDynFile:
    sections = sections_of(source)
    for name, (message, advice) in _REFUSED_SECTIONS.items():
        for row in entries(sections.rows(name)):
            raise BadValueError(message, advice, row.span)
    types = _types(table_of(sections.rows("types"), 4))
    bodies = table_of(sections.rows("bodies"), 8)
    points = _points(table_of(sections.rows("points"), 7), bodies)
    line_table = table_of(sections.rows("lines"), 6)
    if not (links := list(_links(line_table, types, points))):
        raise BadValueError(f'"{source.name}" has no lines')
    lines = tuple(_joined(links, points))
    options = options_of(sections)
    return MoorDynFile(
        lines=lines,
        depth=options.value("depth") or None,
        density=options.value("density"),
        friction=options.value("friction"),
        remarks=(*options.remarks, *_remarks(lines, bodies)),
        doubts=(
            *options.doubts,
            *_unread_tables(sections, line_table),
            *_bending(lines, options),
            *_soft_seabed(lines, options),
        ),
    )


def _types(table: Table) -> dict[str, FileType]:
    table.require_layout(_TYPE_COLUMNS)
    types: dict[str, FileType] = {}
    for row in table.rows:
        _require_new(row, types)
        if re.search(r"\.[a-z]{2,}|:", row.word(3), re.IGNORECASE):
            message = "EA must be one number: a nonlinear stiffness from a file is not modelled"
            raise BadValueError(message, "give the stiffness that suits the analysis", row.cells[3])
        static, *dynamic = (number_in(part, "EA", row.cells[3], 0) for part in row.word(3).split("|"))
        if not static or len(dynamic) > 2:
            message = "EA must be more than 0, and may be followed by one or two figures for the dynamic stiffness"
            raise BadValueError(message, "", row.cells[3])
        bending = _bending_column(table, row)
        drag = table.index_of("cdn?") or (7 if bending is None else 6)
        if bending is not None and bending < len(row.cells) and not row.is_number(bending):
            message = "EI must be one number: a nonlinear bending stiffness is not modelled"
            raise BadValueError(message, "", row.cells[bending])
        types[row.word(0)] = FileType(
            name=row.word(0),
            diameter=row.number(1, "the diameter", 0),
            mass=row.number(2, "the mass", 0),
            stiffness=static,
            dynamic_stiffness=(dynamic[0], sum(dynamic[1:])) if dynamic else None,
            bending_stiffness=row.number(bending, "EI", 0) if bending and row.is_number(bending) else 0.0,
            drag_coefficient=row.number(drag, "Cd") if row.is_number(drag) else 0.0,
            row=row,
        )
    return types


def _bending_column(table: Table, row: Row) -> int | None:
    """Version 1 has nine columns, and none for EI."""
    headed = table.index_of(r"ei|bend.*")
    if headed is not None and len(table.headings) == len(row.cells):
        return headed
    return 5 if headed is not None or row.is_number(9) else None


def _require_new(row: Row, known: dict[str, FileType] | dict[str, FilePoint] | set[str]) -> None:
    if row.word(0) in known:
        raise BadValueError(f"{row.word(0)} is in this table twice", "give each row its own name", row.cells[0])


def _points(table: Table, body_table: Table) -> dict[str, FilePoint]:
    bodies = body_table.rows
    if len(bodies) > 1:
        raise BadValueError("a mooring holds one vessel, but this is a second body", _BY_HAND, bodies[1].span)
    body_table.require_layout(_PLACE_COLUMNS)
    table.require_layout(_POINT_COLUMNS)
    place = [body.number(index, "a body's position") for body in bodies for index in range(2, 8)] or [0.0] * 6
    if any(place[3:]):
        raise BadValueError("the body must start with no rotation", "turn its points instead", bodies[0].span)
    has_own_fairleads = any(re.fullmatch(rf"{_COUPLED}|(turbine|t)1", row.word(1).lower()) for row in table.rows)
    if bodies and has_own_fairleads and not re.match(_COUPLED, bodies[0].word(1).lower()):
        for row in (row for row in table.rows if row.word(1).lower().startswith("b")):
            message = "this point is on a body that is not the vessel, and such a body is not modelled"
            raise BadValueError(message, "make it a Fixed point, or a Free one with a mass and a volume", row.span)
    points: dict[str, FilePoint] = {}
    for row in table.rows:
        _require_new(row, points)
        word = row.word(1).lower()
        role = next((role for role, words in _ATTACHMENTS.items() if re.fullmatch(words, word)), None)
        if role is None or (word[0] == "b" and word.lstrip("body") not in [body.word(0) for body in bodies]):
            raise BadValueError(
                f"a point cannot be attached to {row.word(1)}", "write Fixed, Free or Vessel", row.cells[1]
            )
        on_seabed = role == "anchor" and row.word(4).lower() in ("seabed", "ground", "floor", "depth")
        x, y, z = row.number(2, "X"), row.number(3, "Y"), math.nan if on_seabed else row.number(4, "Z")
        # The vessel's place at rest is the origin.
        at = (x, y, z + place[2]) if word[0] == "b" else (x - place[0], y - place[1], z)
        mass, volume = row.number(5, "the mass"), row.number(6, "the volume", 0)
        if role == "fairlead" and (mass or volume):
            raise BadValueError("a fairlead has no mass or volume", "make it one of the vessel's weights", row.span)
        if any(row.number(index, "a force") for index in _force_columns(table, row)):
            raise BadValueError("a force on a point is not modelled", "give it as a mass or a volume", row.span)
        points[row.word(0)] = FilePoint(role, at, mass, volume, row.span)
    return points


def _force_columns(table: Table, row: Row) -> list[int]:
    """Version 1 has three after the volume, whatever they are headed."""
    headed = [index for index, heading in enumerate(table.headings) if re.fullmatch(_FORCE_HEADINGS, heading)]
    if headed and len(table.headings) == len(row.cells):
        return headed
    if headed or row.is_number(_SECOND_POINT_COLUMNS):
        return list(range(7, min(10, len(row.cells))))
    return []


def _length_column(table: Table, points: dict[str, FilePoint]) -> int:
    """It is the third in version 1 and the fifth in version 2. Where no heading says which, the rows may."""
    if (headed := table.index_of(_LENGTH.headings)) == 2 or headed == 4:
        return headed
    possible = [
        length
        for length, ends in ((2, (4, 5)), (4, (2, 3)))
        if all(_point_name(row, end) in points for row in table.rows for end in ends)
    ]
    if len(possible) != 1:
        place = table.names.span if table.names else None
        raise BadValueError("the lines' third or fifth column must be headed UnstrLen", "", place)
    return possible[0]


def _point_name(row: Row, index: int) -> str:
    return re.sub(r"(?i)^(p|point|c|con)(?=\d)", "", row.word(index))


def _links(table: Table, types: dict[str, FileType], points: dict[str, FilePoint]) -> Iterator[_Link]:
    if not table.rows:
        return
    length = _length_column(table, points)
    table.require_layout([*(None for _ in range(length)), _LENGTH, _SEGMENTS])
    names: set[str] = set()
    for row in table.rows:
        _require_new(row, names)
        names.add(row.word(0))
        if row.word(1) not in types:
            advice = suggest(row.word(1), types, "the types are")
            raise BadValueError(f"there is no line type {row.word(1)}", advice, row.cells[1])
        ends = []
        for index in (4, 5) if length == 2 else (2, 3):
            ends.append(_point_name(row, index))
            if ends[-1] not in points:
                raise BadValueError(f"there is no point {row.word(index)}", "", row.cells[index])
        yield row, types[row.word(1)], row.number(length, "the length", POSITIVE), ends[0], ends[1]


def _joined(links: list[_Link], points: dict[str, FilePoint]) -> Iterator[FileLine]:
    meeting = defaultdict(list)
    for link in links:
        for end in link[3:]:
            meeting[end].append(link)
    for name, point in points.items():
        if not meeting[name]:
            raise BadValueError(
                "no line is attached to this point",
                "add its line, or take it out; any line of --- ends a table",
                point.place,
            )
        if point.role == "joint" and len(meeting[name]) != 2:
            message = f"a free point must join two lines, but this has {len(meeting[name])}: bridles are not modelled"
            raise BadValueError(message, "", point.place)
    left = dict.fromkeys(links)
    for top in links:
        if not (ends := [end for end in top[3:] if points[end].role == "fairlead"]):
            continue
        path, chain = ends[:1], [top]
        while True:
            path.append(chain[-1][4] if chain[-1][3] == path[-1] else chain[-1][3])
            if points[path[-1]].role != "joint":
                break
            chain.append(next(link for link in meeting[path[-1]] if link is not chain[-1]))
        if points[path[-1]].role == "anchor":
            left = {link: None for link in left if link not in chain}
            segments = tuple((link[1], link[2]) for link in chain[::-1])
            yield FileLine(top[0].word(0), tuple(points[name] for name in path[::-1]), segments, top[0].span)
    for row, *_ in left:
        raise BadValueError("this line does not lead from an anchor to the vessel", "check its two ends", row.span)


def _types_in(lines: Sequence[FileLine]) -> list[FileType]:
    return list({made_of.name: made_of for line in lines for made_of, _ in line.segments}.values())


def _remarks(lines: Sequence[FileLine], bodies: Table) -> Iterator[str]:
    for made_of in _types_in(lines):
        if made_of.dynamic_stiffness:
            yield f"The MoorDyn file gives `{made_of.name}` a static and a dynamic EA. The static one is used."
        if made_of.bending_stiffness:
            yield f"The bending stiffness that the MoorDyn file gives `{made_of.name}` is not used."
        if made_of.row.is_number(10) and made_of.row.number(10, "Cl"):
            yield f"The vortex-induced vibration that the MoorDyn file gives `{made_of.name}` is not modelled."
    if any(body.is_number(index) and body.number(index, "this") for body in bodies.rows for index in (8, 11)):
        yield "The mass and the volume of the MoorDyn file's body are not used: the vessel's are those of the spec."


def _unread_tables(sections: Sections, lines: Table) -> Iterator[Doubt]:
    controlled = entries(sections.rows("control"))
    if (channel := lines.index_of(r"c(on)?tro?l.*")) is not None:
        controlled += [row for row in lines.rows if row.is_number(channel) and row.number(channel, "a channel")]
    for row in controlled[:1]:
        message = "It puts the length of a line under a controller, which is not modelled."
        yield Doubt("left_out", message, "Give each line its shortest length, and take the control out.", span=row.span)
    for title, rows in sections.others:
        if any(row.count_of_numbers() > 1 and not is_option(row) for row in rows):
            words = title.text.strip().strip("- ") or "---"
            message = f"The figures under its line {title.line}, `{words}`, were not read."
            yield Doubt("left_out", message, "Give that section MoorDyn's own title, or take it out.", span=title)


def _bending(lines: Sequence[FileLine], options: Options) -> Iterator[Doubt]:
    for made_of in (one for one in _types_in(lines) if one.bending_stiffness):
        wet = abs(made_of.wet_weight(options.value("density") or _MOORDYN_DENSITY))
        weight = max(wet, _LEAST_WET_SHARE * GRAVITY * made_of.mass, POSITIVE)
        reach = (made_of.bending_stiffness / weight) ** (1 / 3)
        using = (line for line in lines if any(other is made_of for other, _ in line.segments))
        shortest = min(sum(length for _, length in line.segments) for line in using)
        effect = (
            f"bending stiffness is not modelled, and the EI of `{made_of.name}` would shape {reach:.3g} m of a line "
            f"of {shortest:.4g} m"
        )
        if reach > _BENDING_REFUSED * shortest:
            raise BadValueError(effect, "set EI to 0 to take the line as a chain", made_of.row.span)
        if reach > _BENDING_IN_DOUBT * shortest:
            advice = "Confirm the tensions with a program that models bending."
            yield Doubt("left_out", f"A line's {effect}.", advice, span=made_of.row.span)


def _soft_seabed(lines: Sequence[FileLine], options: Options) -> Iterator[Doubt]:
    if not (seabed := options.settings.get("seabed stiffness")):
        return
    levels = (line.points[0].at[2] for line in lines)
    depth = options.value("depth") or max((-level for level in levels if not math.isnan(level)), default=math.inf)
    for made_of in _types_in(lines):
        weight = made_of.wet_weight(options.value("density") or _MOORDYN_DENSITY)
        if made_of.diameter and weight / (_MOST_SINKING * max(depth, POSITIVE)) > seabed.value * made_of.diameter:
            message = (
                f"Its seabed is so soft, at {seabed.value:.3g} Pa/m, that `{made_of.name}` would sink in by more "
                f"than {100 * _MOST_SINKING:.0f} % of the depth. The seabed is taken to be rigid."
            )
            yield Doubt("left_out", message, f"Check `{seabed.row.word(1)}`.", span=seabed.row.span)
            return
