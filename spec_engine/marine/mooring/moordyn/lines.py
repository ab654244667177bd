"""The LINES table of a MoorDyn file. Its rows are *links* between points, which join into lines of several segments."""

import re
from typing import NamedTuple

from attrs import frozen

from spec_engine.language.diagnostics import BadValueError, suggest
from spec_engine.language.source import Span
from spec_engine.marine.mooring.moordyn.line_types import FileType
from spec_engine.marine.mooring.moordyn.points import FilePoint
from spec_engine.marine.mooring.moordyn.sections import POSITIVE, Row
from spec_engine.marine.mooring.moordyn.tables import Column, Table, require_new

FEWEST_LINE_COLUMNS = 6
_LENGTH = Column("the length", r".*(unstr|len).*|l0?", "m")
_SEGMENTS = Column("the count of segments", r"n(um)?segs?|segments")
_TYPE = 1
# The columns of a link's two ends, by the column of its length: in version 1, and in version 2. They count from 0.
_END_COLUMNS = {2: (4, 5), 4: (2, 3)}


class FileSegment(NamedTuple):
    made_of: FileType
    length: float


@frozen(eq=False, kw_only=True)
class FileLine:
    """A line from its anchor to its fairlead. It takes the ID of the link at the fairlead."""

    name: str
    points: tuple[FilePoint, ...]
    segments: tuple[FileSegment, ...]
    place: Span

    @property
    def length(self) -> float:
        return sum(segment.length for segment in self.segments)


@frozen(eq=False, kw_only=True)
class _Link:
    row: Row
    segment: FileSegment
    ends: tuple[str, str]
    """The IDs of its two points, in either order."""

    def other_end(self, end: str) -> str:
        first, second = self.ends
        return second if end == first else first


def read_lines(table: Table, types: dict[str, FileType], points: dict[str, FilePoint]) -> tuple[FileLine, ...]:
    """The lines from anchors to the vessel. Every link and every point must be part of one."""
    if not table.rows:
        return ()
    links = _links(table, types, points)
    links_at = _links_at_points(links, points)
    lines = []
    used: set[_Link] = set()
    for top in links:
        fairleads = [end for end in top.ends if points[end].role == "fairlead"]
        if not fairleads:
            continue
        path, followed = _follow(top, fairleads[0], links_at, points)
        if path[-1].role == "anchor":
            used.update(followed)
            segments = tuple(link.segment for link in reversed(followed))
            lines.append(
                FileLine(name=top.row.word(0), points=tuple(path[::-1]), segments=segments, place=top.row.span)
            )
    for link in links:
        if link not in used:
            message = "this line does not lead from an anchor to the vessel"
            raise BadValueError(message, "check its two ends", link.row.span)
    return tuple(lines)


def _links(table: Table, types: dict[str, FileType], points: dict[str, FilePoint]) -> list[_Link]:
    length_column = _length_column(table, points)
    unchecked = [None] * length_column
    table.require_layout([*unchecked, _LENGTH, _SEGMENTS])
    links: dict[str, _Link] = {}
    for row in table.rows:
        require_new(row, links)
        type_name = row.word(_TYPE)
        if type_name not in types:
            advice = suggest(type_name, types, "the types are")
            raise BadValueError(f"there is no line type {type_name}", advice, row.cells[_TYPE])
        first, second = (_known_point(row, column, points) for column in _END_COLUMNS[length_column])
        length = row.number(length_column, "the length", least=POSITIVE)
        links[row.word(0)] = _Link(row=row, segment=FileSegment(types[type_name], length), ends=(first, second))
    return list(links.values())


def _length_column(table: Table, points: dict[str, FilePoint]) -> int:
    """The column of the length. Where no heading says which it is, the columns that name points may."""
    headed = table.index_of(_LENGTH.headings)
    if headed is not None and headed in _END_COLUMNS:
        return headed
    possible = []
    for length_column, end_columns in _END_COLUMNS.items():
        if all(_point_id(row, column) in points for row in table.rows for column in end_columns):
            possible.append(length_column)
    if len(possible) != 1:
        place = table.names.span if table.names else None
        raise BadValueError("the lines' third or fifth column must be headed UnstrLen", "", place)
    return possible[0]


def _point_id(row: Row, column: int) -> str:
    """The ID in a cell that may be written as `3`, `P3`, `Point3`, `C3` or `Con3`."""
    return re.sub(r"(?i)^(p|point|c|con)(?=\d)", "", row.word(column))


def _known_point(row: Row, column: int, points: dict[str, FilePoint]) -> str:
    point_id = _point_id(row, column)
    if point_id not in points:
        raise BadValueError(f"there is no point {row.word(column)}", "", row.cells[column])
    return point_id


def _links_at_points(links: list[_Link], points: dict[str, FilePoint]) -> dict[str, list[_Link]]:
    """The links that meet at each point. Every point must have one, and a joint exactly two."""
    links_at: dict[str, list[_Link]] = {point_id: [] for point_id in points}
    for link in links:
        for end in link.ends:
            links_at[end].append(link)
    for point_id, point in points.items():
        count = len(links_at[point_id])
        if not count:
            advice = "add its line, or take it out; any line of --- ends a table"
            raise BadValueError("no line is attached to this point", advice, point.place)
        if point.role == "joint" and count != 2:
            message = f"a free point must join two lines, but this has {count}: bridles are not modelled"
            raise BadValueError(message, "", point.place)
    return links_at


def _follow(
    top: _Link, fairlead: str, links_at: dict[str, list[_Link]], points: dict[str, FilePoint]
) -> tuple[list[FilePoint], list[_Link]]:
    """The points and the links from a fairlead, along `top` and through any joints, to whatever ends the line."""
    path = [points[fairlead]]
    followed = [top]
    here = fairlead
    while True:
        here = followed[-1].other_end(here)
        path.append(points[here])
        if points[here].role != "joint":
            return path, followed
        followed.append(next(link for link in links_at[here] if link is not followed[-1]))
