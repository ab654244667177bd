"""The built-in functions that make shapes, or read them from files."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from attrs import frozen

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
_SMALLEST = 1e-6
_FARTHEST = 1e8


class _Axis(Kind):
    @property
    def noun(self) -> str:
        return '"x", "y", "z" or a direction such as (1, 1, 0)'

    def admit(self, value: Value, subject: str) -> Value:
        if isinstance(value, TupleValue):
            return TupleOf(NUMBER, _XYZ).admit(value, subject)
        return Words(_XYZ).admit(value, subject)

    def to_plain(self, value: Any) -> Any:
        if isinstance(value, Text):
            return tuple(1.0 if axis == value.value else 0.0 for axis in _XYZ)
        return POINT.to_plain(value)


@frozen(kw_only=True)
class _ShapeFunction:
    """A function that a spec calls to make a shape."""

    name: str
    help: str
    parameters: tuple[Parameter, ...]
    make: Callable[..., Solid]
    """It takes the parameters' plain values, in their order."""
    reads_file: bool = False
    """If so, `make` takes the store of input files before those."""

    def built_in(self, store: InputStore) -> BuiltIn:
        run = partial(self._run, store)
        return BuiltIn(name=self.name, run=run, help=self.help, parameters=self.parameters, returns=SHAPE, costly=True)

    def _run(self, store: InputStore, *arguments: Any) -> Solid:
        if self.reads_file:
            arguments = (store, *arguments)
        # A shape that overflows is refused below, in words.
        with np.errstate(all="ignore"):
            shape: Solid = store.once(self.make, *arguments)
        reach = np.abs(shape.bounds).max()
        if not _SMALLEST <= shape.size <= 2 * reach <= _FARTHEST:
            message = f"this shape is {shape.size:.3g} m across and reaches {reach:.3g} m from the origin"
            raise BadValueError(message, "check its units")
        return shape


def shape_functions(store: InputStore) -> dict[str, Value]:
    """The functions by name. Each shape is made once, and kept in `store`."""
    functions = [function.built_in(store) for function in _SHAPE_FUNCTIONS]
    functions += [
        _boolean(store, booleans.union, "All that lies in any of the shapes."),
        _boolean(store, booleans.difference, "The first shape without the others."),
        _boolean(store, booleans.intersection, "What the shapes have in common."),
    ]
    return {function.name: function for function in functions}


def _boolean(store: InputStore, combine: Callable[..., Solid], help: str) -> BuiltIn:
    """A function that combines any number of shapes, or of lists of them."""
    name = combine.__name__

    def run(*values: Value) -> Value:
        solids = []
        for shape in list(flattened(values)):
            if not isinstance(shape, Shape):
                raise InputError(f"`{name}` needs shapes, but this has {noun(shape)}")
            solids.append(shape.solid)
        if not solids:
            raise NoValueError(f"`{name}` was given no shapes", Shape(None))
        _require_few_combined_faces(name, [len(part.faces) for part in solids if part])
        if None in solids:  # a shape that is not known
            return Shape(None)
        return Shape(store.once(combine, tuple(solids)))

    return BuiltIn(name=name, run=run, help=help, parameters=None, usage="shape, shape, …")


def _require_few_combined_faces(function: str, counts: list[int]) -> None:
    """Refuse shapes with too many faces between them. A tank may still be cut from the finest hull."""
    total = sum(counts)
    if total > limits.COMBINED_FACES and total - max(counts) > limits.FEW_FACES:
        raise BadValueError(
            f"`{function}` is given {total:,} faces, and the limit is {limits.COMBINED_FACES:,}",
            "use coarser or fewer shapes, and look for one that holds the shape before it twice",
        )


def _offsets(store: InputStore, named_file: NamedFile, sheet: str | None) -> Solid:
    table = table_text(store.open(named_file), sheet)
    return lofting.loft(store.read_sheet(read_offsets, table))


def _mesh(
    store: InputStore,
    named_file: NamedFile,
    unit: float,
    half: bool,
    up: str,
    extend_to: float | None,
    close_deck: bool,
) -> Solid:
    if close_deck and extend_to is not None:
        raise BadValueError("`close_deck` and `extend_to` each close the top", "leave one out")
    file = store.open(named_file)
    try:
        triangles = read_triangles(file) * unit
        require_few_faces(2 * len(triangles) if half else len(triangles), file)
        if up == "y":
            # A quarter turn about x: (x, y, z) goes to (x, -z, y).
            triangles = triangles[..., [0, 2, 1]] * (1, -1, 1)
        if half:
            triangles = repair.mirrored(triangles, 1)
        repaired = store.scheduler.call(Node.of(repair.repair, triangles, extend_to, close_deck))
    except SolverError as error:
        raise BadValueError(f'"{file.name}" cannot be used: {error}', error.advice) from None
    _, written_at = named_file
    store.files.raised += unit_doubts(file, unit)
    store.repairs += [Repair(file=file.name, text=text, span=written_at) for text in repaired.repairs]
    return repaired.solid


def _rotate(original: Solid, angle: float, axis: Point, about: Point) -> Solid:
    if not any(axis):
        raise BadValueError("the axis (0, 0, 0) has no direction")
    return solid.rotate(original, angle, axis, about)


def _mirror(original: Solid, axis: str, at: float) -> Solid:
    return solid.mirror(original, _XYZ.index(axis), at)


_ORIGINAL = Parameter("shape", SHAPE)
_UNIT_ADVICE = "add `unit = 1 m`, or `unit = 1 mm`: the length of one unit in the file"
_SHAPE_FUNCTIONS = (
    _ShapeFunction(
        name="box",
        help="A box, from a pair of lengths along each axis.",
        parameters=(Parameter("x", EXTENT), Parameter("y", EXTENT), Parameter("z", EXTENT)),
        make=primitives.box,
    ),
    _ShapeFunction(
        name="cylinder",
        help="A cylinder between two points.",
        parameters=(Parameter("start", POINT), Parameter("end", POINT), Parameter("diameter", POSITIVE_LENGTH)),
        make=primitives.cylinder,
    ),
    _ShapeFunction(
        name="sphere",
        help="A sphere.",
        parameters=(Parameter("centre", POINT), Parameter("radius", POSITIVE_LENGTH)),
        make=primitives.sphere,
    ),
    _ShapeFunction(
        name="revolve",
        help="(radius, z) points spun about an upright axis at (x, y), closed flat at both ends.",
        parameters=(
            Parameter("profile", ListOf(TupleOf(LENGTH, ("radius", "z")), fewest=2)),
            Parameter("at", TupleOf(LENGTH, ("x", "y")), default=(0.0, 0.0)),
        ),
        make=primitives.revolve,
    ),
    _ShapeFunction(
        name="prism",
        help="A whole section of (y, z) points, drawn out along x.",
        parameters=(Parameter("section", ListOf(TupleOf(LENGTH, ("y", "z")), fewest=3)), Parameter("x", EXTENT)),
        make=primitives.prism,
    ),
    _ShapeFunction(
        name="wigley",
        help="The parabolic Wigley hull, from x = 0 and z = 0.",
        parameters=tuple(Parameter(name, POSITIVE_LENGTH) for name in ("length", "breadth", "draught", "depth")),
        make=lofting.wigley,
    ),
    _ShapeFunction(
        name="offsets",
        help="A hull from a table of half-breadths, as CSV or xlsx.",
        parameters=(FILE, SHEET),
        make=_offsets,
        reads_file=True,
    ),
    _ShapeFunction(
        name="mesh",
        help="A hull from an STL, OBJ, PLY or WAMIT GDF file, which may be gzipped.",
        parameters=(
            FILE,
            Parameter("unit", POSITIVE_LENGTH, advice=_UNIT_ADVICE),
            Parameter("half", BOOLEAN, default=False),
            Parameter("up", Words(("z", "y")), default="z"),
            Parameter("extend_to", LENGTH, default=None),
            Parameter("close_deck", BOOLEAN, default=False),
        ),
        make=_mesh,
        reads_file=True,
    ),
    _ShapeFunction(
        name="translate",
        help="A shape moved by (x, y, z).",
        parameters=(_ORIGINAL, Parameter("by", POINT)),
        make=solid.translate,
    ),
    _ShapeFunction(
        name="rotate",
        help='A shape turned by the right-hand rule about `axis` ("z" by default), through the point `about`.',
        parameters=(
            _ORIGINAL,
            Parameter("angle", ANGLE),
            Parameter("axis", _Axis(), default=(0.0, 0.0, 1.0)),
            Parameter("about", POINT, default=_ORIGIN),
        ),
        make=_rotate,
    ),
    _ShapeFunction(
        name="mirror",
        help='The image of a shape in the plane where `axis` ("y" by default) equals `at`.',
        parameters=(_ORIGINAL, Parameter("axis", Words(_XYZ), default="y"), Parameter("at", LENGTH, default=0.0)),
        make=_mirror,
    ),
)
