"""The POINTS table of a MoorDyn file, and the one body that its points may be on."""

import math
import re

from attrs import frozen

from solvers.common import Point
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Span
from spec_engine.marine.mooring.moordyn.sections import Row
from spec_engine.marine.mooring.moordyn.tables import Column, Table, require_new

BY_HAND = "write this mooring with `line` blocks"
FEWEST_POINT_COLUMNS = 7
FEWEST_BODY_COLUMNS = 8

# What a point or a body may be attached to, in small letters.
_COUPLED = r"ves(sel)?|coupled|cpld|fair(lead)?"
_ON_THE_VESSEL = rf"{_COUPLED}|(turbine|t)1"
_ROLES = {
    "anchor": r"fix(ed)?|anch(or)?",
    "fairlead": rf"{_ON_THE_VESSEL}|(body|b)\d+",
    "joint": r"free|con(nect)?|point",
}
_SEABED_NAMES = ("seabed", "ground", "floor", "depth")

_BODY_LAYOUT = (None, None, Column("X", "x0?", "m"), Column("Y", "y0?", "m"), Column("Z", "z0?", "m"))
_POINT_LAYOUT = (*_BODY_LAYOUT, Column("the mass", r"m|mass", "kg"), Column("the volume", r"v|vol(ume)?", "m^3"))
_FORCE_HEADINGS = r"f(ext)?[xyz]|force.*"
# Columns, counted from 0.
_ATTACHMENT = 1
_X = 2
_Y = 3
_Z = 4
_MASS = 5
_VOLUME = 6
_FORCES_IN_VERSION_1 = (7, 8, 9)
_COLUMNS_IN_VERSION_2 = 9
_BODY_POSITION = range(2, 8)


@frozen(kw_only=True)
class FilePoint:
    """An end of one of the file's lines."""

    role: str
    """Which it is: "anchor", "fairlead" or "joint"."""
    at: Point
    """An anchor that the file puts on the seabed by name has a z of NaN."""
    mass: float
    volume: float
    place: Span


def read_points(table: Table, bodies: Table) -> dict[str, FilePoint]:
    """The points by ID, with the vessel's place at rest as their origin in plan."""
    if len(bodies.rows) > 1:
        raise BadValueError("a mooring holds one vessel, but this is a second body", BY_HAND, bodies.rows[1].span)
    bodies.require_layout(_BODY_LAYOUT)
    table.require_layout(_POINT_LAYOUT)
    body = bodies.rows[0] if bodies.rows else None
    body_place = (0.0, 0.0, 0.0)
    if body:
        body_place = _place_of_body(body)
        _require_to_be_the_vessel(body, table)

    points: dict[str, FilePoint] = {}
    for row in table.rows:
        require_new(row, points)
        points[row.word(0)] = _point_of(row, _role_of(row, body), body_place)
        if any(row.number(index, "a force") for index in _force_columns(table, row)):
            raise BadValueError("a force on a point is not modelled", "give it as a mass or a volume", row.span)
    return points


def _attachment(row: Row) -> str:
    return row.word(_ATTACHMENT).lower()


def _is_on_a_body(row: Row) -> bool:
    return _attachment(row).startswith("b")


def _place_of_body(body: Row) -> Point:
    x, y, z, *rotation = (body.number(index, "a body's position") for index in _BODY_POSITION)
    if any(rotation):
        raise BadValueError("the body must start with no rotation", "turn its points instead", body.span)
    return x, y, z


def _require_to_be_the_vessel(body: Row, points: Table) -> None:
    """Refuse a point on the body, if the body is not coupled and other points are on the vessel itself."""
    vessel_has_points = any(re.fullmatch(_ON_THE_VESSEL, _attachment(row)) for row in points.rows)
    if not vessel_has_points or re.match(_COUPLED, _attachment(body)):
        return
    for row in points.rows:
        if _is_on_a_body(row):
            message = "this point is on a body that is not the vessel, and such a body is not modelled"
            raise BadValueError(message, "make it a Fixed point, or a Free one with a mass and a volume", row.span)


def _role_of(row: Row, body: Row | None) -> str:
    attachment = _attachment(row)
    names_the_body = body is not None and attachment.lstrip("body") == body.word(0)
    if names_the_body or not _is_on_a_body(row):
        for role, spellings in _ROLES.items():
            if re.fullmatch(spellings, attachment):
                return role
    message = f"a point cannot be attached to {row.word(_ATTACHMENT)}"
    raise BadValueError(message, "write Fixed, Free or Vessel", row.cells[_ATTACHMENT])


def _point_of(row: Row, role: str, body_place: Point) -> FilePoint:
    x = row.number(_X, "X")
    y = row.number(_Y, "Y")
    is_on_seabed = role == "anchor" and row.word(_Z).lower() in _SEABED_NAMES
    z = math.nan if is_on_seabed else row.number(_Z, "Z")
    # A point on the body is given from the body's origin, and any other from the file's.
    body_x, body_y, body_z = body_place
    at = (x, y, z + body_z) if _is_on_a_body(row) else (x - body_x, y - body_y, z)

    mass = row.number(_MASS, "the mass")
    volume = row.number(_VOLUME, "the volume", least=0)
    if role == "fairlead" and (mass or volume):
        raise BadValueError("a fairlead has no mass or volume", "make it one of the vessel's weights", row.span)
    return FilePoint(role=role, at=at, mass=mass, volume=volume, place=row.span)


def _force_columns(table: Table, row: Row) -> list[int]:
    """The columns of the forces on a point. Version 1 has three after the volume, whatever they are headed."""
    headed = [index for index, heading in enumerate(table.headings) if re.fullmatch(_FORCE_HEADINGS, heading)]
    if headed and table.lines_up_with(row):
        return headed
    if headed or row.is_number(_COLUMNS_IN_VERSION_2):
        return [index for index in _FORCES_IN_VERSION_1 if index < len(row.cells)]
    return []
