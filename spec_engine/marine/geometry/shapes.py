"""The built-in functions that make shapes, or read them from files."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from solvers.common import Point, SolverError
from solvers.geometry import booleans, lofting, primitives, repair, solid
from solvers.geometry.solid import Solid
from spec_engine.graph.nodes import Node
from spec_engine.language import limits
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.functions.lists import flattened
from spec_engine.language.kinds import (
    ANGLE,
    BOOLEAN,
    EXTENT,
    LENGTH,
    NUMBER,
    POINT,
    POSITIVE_LENGTH,
    SHAPE,
    Kind,
    ListOf,
    TupleOf,
    Words,
)
from spec_engine.language.values import NoValueError, Shape, Text, TupleValue, Value, noun
from spec_engine.marine.geometry.mesh_files import read_triangles, require_few_faces, unit_doubts
from spec_engine.marine.geometry.offset_tables import read_offsets
from spec_engine.readers.file_kinds import NamedFile
from spec_engine.readers.input_store import InputStore, Repair
from spec_engine.readers.table_functions import FILE, SHEET
from spec_engine.readers.workbooks import table_text

_XYZ = ("x", "y", "z")
_ORIGIN = (0.0, 0.0, 0.0)
# Beyond these, squares and cubes of a length leave the range that the solvers' tolerances are set for.
_SMALLEST, _FARTHEST = 1e-6, 1e8


class _Axis(Kind):
    @property
    def noun(self) -> str:
        return '"x", "y", "z" or a direction such as (1, 1, 0)'

    def admit(self, value: Value, subject: str) -> Value:
        return (TupleOf(NUMBER, _XYZ) if isinstance(value, TupleValue) else Words(_XYZ)).admit(value, subject)

    def to_plain(self, value: Any) -> Any:
        return tuple(float(value.value == axis) for axis in _XYZ) if isinstance(value, Text) else POINT.to_plain(value)


def shape_functions(store: InputStore) -> dict[str, Value]:
    shape = Parameter("shape", SHAPE)
    length = partial(Parameter, kind=POSITIVE_LENGTH)
    unit_advice = "add `unit = 1 m`, or `unit = 1 mm`: the length of one unit in the file"
    functions = [
        _shape(
            store,
            "box",
            primitives.box,
            "A box, from a pair of lengths along each axis.",
            *(Parameter(axis, EXTENT) for axis in _XYZ),
        ),
        _shape(
            store,
            "cylinder",
            primitives.cylinder,
            "A cylinder between two points.",
            Parameter("start", POINT),
            Parameter("end", POINT),
            length("diameter"),
        ),
        _shape(store, "sphere", primitives.sphere, "A sphere.", Parameter("centre", POINT), length("radius")),
        _shape(
            store,
            "revolve",
            primitives.revolve,
            "(radius, z) points spun about an upright axis at (x, y), closed flat at both ends.",
            Parameter("profile", ListOf(TupleOf(LENGTH, ("radius", "z")), fewest=2)),
            Parameter("at", TupleOf(LENGTH, ("x", "y")), (0.0, 0.0)),
        ),
        _shape(
            store,
            "prism",
            primitives.prism,
            "A whole section of (y, z) points, drawn out along x.",
            Parameter("section", ListOf(TupleOf(LENGTH, ("y", "z")), fewest=3)),
            Parameter("x", EXTENT),
        ),
        _shape(
            store,
            "wigley",
            lofting.wigley,
            "The parabolic Wigley hull, from x = 0 and z = 0.",
            *map(length, ("length", "breadth", "draught", "depth")),
        ),
        _shape(store, "offsets", _offsets, "A hull from a table of half-breadths, as CSV or xlsx.", FILE, SHEET),
        _shape(
            store,
            "mesh",
            _mesh,
            "A hull from an STL, OBJ, PLY or WAMIT GDF file, which may be gzipped.",
            FILE,
            Parameter("unit", POSITIVE_LENGTH, advice=unit_advice),
            Parameter("half", BOOLEAN, False),
            Parameter("up", Words(("z", "y")), "z"),
            Parameter("extend_to", LENGTH, None),
            Parameter("close_deck", BOOLEAN, False),
        ),
        _shape(store, "translate", solid.translate, "A shape moved by (x, y, z).", shape, Parameter("by", POINT)),
        _shape(
            store,
            "rotate",
            _rotate,
            'A shape turned by the right-hand rule about `axis` ("z" by default), through the point `about`.',
            shape,
            Parameter("angle", ANGLE),
            Parameter("axis", _Axis(), (0.0, 0.0, 1.0)),
            Parameter("about", POINT, _ORIGIN),
        ),
        _shape(
            store,
            "mirror",
            lambda original, axis, at: solid.mirror(original, _XYZ.index(axis), at),
            'The image of a shape in the plane where `axis` ("y" by default) equals `at`.',
            shape,
            Parameter("axis", Words(_XYZ), "y"),
            Parameter("at", LENGTH, 0.0),
        ),
        _boolean(store, booleans.union, "All that lies in any of the shapes."),
        _boolean(store, booleans.difference, "The first shape without the others."),
        _boolean(store, booleans.intersection, "What the shapes have in common."),
    ]
    return {function.name: function for function in functions}


def _shape(store: InputStore, name: str, make: Callable[..., Solid], help: str, *parameters: Parameter) -> BuiltIn:
    def run(*arguments: Any) -> Solid:
        with np.errstate(all="ignore"):
            made = store.once(make, store, *arguments) if make in _READERS else store.once(make, *arguments)
        if not _SMALLEST <= made.size <= np.abs(made.bounds).max() * 2 <= _FARTHEST:
            raise BadValueError(
                f"this shape is {made.size:.3g} m across and reaches {np.abs(made.bounds).max():.3g} m from the origin",
                "check its units",
            )
        return made

    return BuiltIn(name, run, help, parameters, SHAPE, costly=True)


def _boolean(store: InputStore, combine: Callable[..., Solid], help: str) -> BuiltIn:
    def run(*values: Value) -> Value:
        shapes = list(flattened(values))
        for shape in shapes:
            if not isinstance(shape, Shape):
                raise InputError(f"`{combine.__name__}` needs shapes, but this has {noun(shape)}")
        solids = tuple(shape.solid for shape in shapes if isinstance(shape, Shape))
        if not solids:
            raise NoValueError(f"`{combine.__name__}` was given no shapes", Shape(None))
        _require_few_faces(combine.__name__, [len(one.faces) for one in solids if one])
        return Shape(None if None in solids else store.once(combine, solids))

    return BuiltIn(combine.__name__, run, help, None, usage="shape, shape, …")


def _offsets(store: InputStore, name: NamedFile, sheet: str | None) -> Solid:
    return lofting.loft(store.read_sheet(read_offsets, table_text(store.open(name), sheet)))


def _mesh(
    store: InputStore, name: NamedFile, unit: float, half: bool, up: str, extend_to: float | None, close_deck: bool
) -> Solid:
    if close_deck and extend_to is not None:
        raise BadValueError("`close_deck` and `extend_to` each close the top", "leave one out")
    file = store.open(name)
    try:
        triangles = read_triangles(file) * unit
        require_few_faces(len(triangles) * (1 + half), file)
        triangles = triangles[..., [0, 2, 1]] * (1, -1, 1) if up == "y" else triangles
        repaired = store.scheduler.call(
            Node.of(repair.repair, repair.mirrored(triangles, 1) if half else triangles, extend_to, close_deck)
        )
    except SolverError as error:
        raise BadValueError(f'"{file.name}" cannot be used: {error}', error.advice) from None
    store.files.raised += unit_doubts(file, unit)
    store.repairs += [Repair(file.name, text, name[1]) for text in repaired.repairs]
    return repaired.solid


_READERS = (_offsets, _mesh)


def _require_few_faces(function: str, counts: list[int]) -> None:
    """A tank may still be cut from the finest hull."""
    total = sum(counts)
    if total > limits.COMBINED_FACES and total - max(counts) > limits.FEW_FACES:
        raise BadValueError(
            f"`{function}` is given {total:,} faces, and the limit is {limits.COMBINED_FACES:,}",
            "use coarser or fewer shapes, and look for one that holds the shape before it twice",
        )


def _rotate(original: Solid, angle: float, axis: Point, about: Point) -> Solid:
    if not any(axis):
        raise BadValueError("the axis (0, 0, 0) has no direction")
    return solid.rotate(original, angle, axis, about)
