"""The built-in functions that make shapes and read files."""

import operator
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from attrs import evolve, frozen

from solvers.common import Point, SolverError
from solvers.geometry import booleans, lofting, primitives, repair, solid
from solvers.geometry.solid import Solid
from spec_engine.graph.generational_cache import GenerationalCache
from spec_engine.language import limits
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.functions.lists import flattened
from spec_engine.language.kinds import (
    ANGLE,
    ANYTHING,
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
from spec_engine.language.source import Source, Span
from spec_engine.language.values import NoValueError, Record, Shape, Text, TupleValue, Value, noun
from spec_engine.marine.geometry.mesh_files import read_triangles, require_few_faces, unit_doubts
from spec_engine.marine.geometry.offset_tables import read_offsets
from spec_engine.readers.files import File, Files
from spec_engine.readers.sheets import Sheet, read_sheet
from spec_engine.readers.tables import read_table
from spec_engine.readers.workbooks import read_workbook, table_text

_XYZ = ("x", "y", "z")
_ORIGIN = (0.0, 0.0, 0.0)
# Beyond these, squares and cubes of a length leave the range that the solvers' tolerances are set for.
_SMALLEST, _FARTHEST = 1e-6, 1e8


@frozen
class Repair:
    file: str
    text: str
    span: Span | None


class FileName(Words):
    """A path, which keeps the place where it was written, since it is relative to that file."""

    def to_plain(self, value: Text) -> Any:
        return value.value, value.origin


class _Content(Record):
    def __init__(self, kind: "Sealed", content: Any) -> None:
        super().__init__(kind.one, kind.words.removeprefix("a "), {})
        self.content = content


@frozen
class Sealed(Kind):
    """What a file holds, which only Python looks into."""

    words: str
    one: str
    advice: str

    @property
    def noun(self) -> str:
        return self.words

    def example(self) -> Value:
        return _Content(self, None)

    def admit(self, value: Value, subject: str) -> Value:
        if not isinstance(value, _Content) or value.kind != self.one:
            raise self.refusal(value, subject, self.advice)
        return value

    def to_plain(self, value: _Content) -> Any:
        return value.content

    def from_plain(self, plain: Any, label: str) -> Value:
        return _Content(self, plain)


class _Axis(Kind):
    @property
    def noun(self) -> str:
        return '"x", "y", "z" or a direction such as (1, 1, 0)'

    def admit(self, value: Value, subject: str) -> Value:
        return (TupleOf(NUMBER, _XYZ) if isinstance(value, TupleValue) else Words(_XYZ)).admit(value, subject)

    def to_plain(self, value: Any) -> Any:
        return tuple(float(value.value == axis) for axis in _XYZ) if isinstance(value, Text) else POINT.to_plain(value)


class InputStore:
    """Makes each shape and reads each file once for a spec, however often it is evaluated."""

    def __init__(self, files: Files, cached: Callable[..., Any] = operator.call) -> None:
        """`cached(function, *inputs)` calls a solver, or recalls what it gave."""
        self.files, self._cached = files, cached
        self.repairs: list[Repair] = []
        self._made = GenerationalCache[tuple[Any, ...], Any]()

    def for_variants(self, cached: Callable[..., Any]) -> "InputStore":
        """It sees what this one has made, and can forget what it makes itself."""
        store = InputStore(self.files, cached)
        store._made, store.repairs = GenerationalCache(self._made), self.repairs
        return store

    def age(self) -> None:
        self._made.age()

    def functions(self) -> dict[str, Value]:
        file, shape, length = (
            Parameter("file", FileName()),
            Parameter("shape", SHAPE),
            partial(Parameter, kind=POSITIVE_LENGTH),
        )
        sheet = Parameter("sheet", Words(), None)
        unit_advice = "add `unit = 1 m`, or `unit = 1 mm`: the length of one unit in the file"
        functions = [
            self._shape(
                "box",
                primitives.box,
                "A box, from a pair of lengths along each axis.",
                *(Parameter(axis, EXTENT) for axis in _XYZ),
            ),
            self._shape(
                "cylinder",
                primitives.cylinder,
                "A cylinder between two points.",
                Parameter("start", POINT),
                Parameter("end", POINT),
                length("diameter"),
            ),
            self._shape("sphere", primitives.sphere, "A sphere.", Parameter("centre", POINT), length("radius")),
            self._shape(
                "revolve",
                primitives.revolve,
                "(radius, z) points spun about an upright axis at (x, y), closed flat at both ends.",
                Parameter("profile", ListOf(TupleOf(LENGTH, ("radius", "z")), fewest=2)),
                Parameter("at", TupleOf(LENGTH, ("x", "y")), (0.0, 0.0)),
            ),
            self._shape(
                "prism",
                primitives.prism,
                "A whole section of (y, z) points, drawn out along x.",
                Parameter("section", ListOf(TupleOf(LENGTH, ("y", "z")), fewest=3)),
                Parameter("x", EXTENT),
            ),
            self._shape(
                "wigley",
                lofting.wigley,
                "The parabolic Wigley hull, from x = 0 and z = 0.",
                *map(length, ("length", "breadth", "draught", "depth")),
            ),
            self._shape("offsets", self._offsets, "A hull from a table of half-breadths, as CSV or xlsx.", file, sheet),
            self._shape(
                "mesh",
                self._mesh,
                "A hull from an STL, OBJ, PLY or WAMIT GDF file, which may be gzipped.",
                file,
                Parameter("unit", POSITIVE_LENGTH, advice=unit_advice),
                Parameter("half", BOOLEAN, False),
                Parameter("up", Words(("z", "y")), "z"),
                Parameter("extend_to", LENGTH, None),
                Parameter("close_deck", BOOLEAN, False),
            ),
            self._shape("translate", solid.translate, "A shape moved by (x, y, z).", shape, Parameter("by", POINT)),
            self._shape(
                "rotate",
                _rotate,
                'A shape turned by the right-hand rule about `axis` ("z" by default), through the point `about`.',
                shape,
                Parameter("angle", ANGLE),
                Parameter("axis", _Axis(), (0.0, 0.0, 1.0)),
                Parameter("about", POINT, _ORIGIN),
            ),
            self._shape(
                "mirror",
                lambda original, axis, at: solid.mirror(original, _XYZ.index(axis), at),
                'The image of a shape in the plane where `axis` ("y" by default) equals `at`.',
                shape,
                Parameter("axis", Words(_XYZ), "y"),
                Parameter("at", LENGTH, 0.0),
            ),
            self._boolean(booleans.union, "All that lies in any of the shapes."),
            self._boolean(booleans.difference, "The first shape without the others."),
            self._boolean(booleans.intersection, "What the shapes have in common."),
            BuiltIn(
                "csv",
                partial(self.once, self._table),
                "A table from a file whose headers carry their units.",
                (file,),
                ANYTHING,
                costly=True,
            ),
            BuiltIn(
                "xlsx",
                partial(self.once, self._xlsx),
                "The same, from a sheet of a workbook.",
                (file, sheet),
                ANYTHING,
                costly=True,
            ),
        ]
        return {function.name: function for function in functions}

    def once(self, make: Callable[..., Any], *arguments: Any) -> Any:
        # Whichever workshop asks, it is the same thing.
        key = (getattr(make, "__func__", make), *(value for value in arguments if value is not self))
        if key not in self._made:
            before = len(self.files.raised)
            try:
                self._made[key] = make(*arguments), self.files.raised[before:]
            except SolverError as error:
                raise BadValueError(str(error), error.advice) from None
            finally:
                del self.files.raised[before:]
        made, doubts = self._made[key]
        self.files.raised += doubts
        return made

    def open(self, name: tuple[str, Span | None]) -> File:
        written, origin = name
        try:
            return self.files.named(written, origin.source if origin else None)
        except BadValueError as error:
            error.span = origin
            raise

    def _shape(self, name: str, make: Callable[..., Solid], help: str, *parameters: Parameter) -> BuiltIn:
        def run(*arguments: Any) -> Solid:
            with np.errstate(all="ignore"):
                made = self.once(make, *arguments)
            if not _SMALLEST <= made.size <= np.abs(made.bounds).max() * 2 <= _FARTHEST:
                raise BadValueError(
                    f"this shape is {made.size:.3g} m across and reaches {np.abs(made.bounds).max():.3g} m from "
                    "the origin",
                    "check its units",
                )
            return made

        return BuiltIn(name, run, help, parameters, SHAPE, costly=True)

    def _boolean(self, combine: Callable[..., Solid], help: str) -> BuiltIn:
        def run(*values: Value) -> Value:
            shapes = list(flattened(values))
            for shape in shapes:
                if not isinstance(shape, Shape):
                    raise InputError(f"`{combine.__name__}` needs shapes, but this has {noun(shape)}")
            solids = tuple(shape.solid for shape in shapes if isinstance(shape, Shape))
            if not solids:
                raise NoValueError(f"`{combine.__name__}` was given no shapes", Shape(None))
            _require_few_faces(combine.__name__, [len(one.faces) for one in solids if one])
            return Shape(None if None in solids else self.once(combine, solids))

        return BuiltIn(combine.__name__, run, help, None, usage="shape, shape, …")

    def _read(self, reader: Callable[[Sheet, str], Any], text: Source, origin: Span | None = None) -> Any:
        sheet = read_sheet(text)
        if origin:
            sheet.quoted.update(re.findall(r'"([^"\n]*)"', origin.source.text))
        made = reader(sheet, text.name)
        for doubt in sheet.doubts:
            if isinstance(doubt, Doubt):
                self.files.raised.append(evolve(doubt, subject=text.name))
            else:
                self.files.doubts[text.name, doubt] = None
        return made

    def _table(self, name: tuple[str, Span | None]) -> Value:
        return self._read(read_table, table_text(self.open(name)), name[1])

    def _xlsx(self, name: tuple[str, Span | None], sheet: str | None) -> Value:
        return self._read(read_table, read_workbook(self.open(name), sheet), name[1])

    def _offsets(self, name: tuple[str, Span | None], sheet: str | None) -> Solid:
        return lofting.loft(self._read(read_offsets, table_text(self.open(name), sheet)))

    def _mesh(
        self, name: tuple[str, Span | None], unit: float, half: bool, up: str, extend_to: float | None, close_deck: bool
    ) -> Solid:
        if close_deck and extend_to is not None:
            raise BadValueError("`close_deck` and `extend_to` each close the top", "leave one out")
        file = self.open(name)
        try:
            triangles = read_triangles(file) * unit
            require_few_faces(len(triangles) * (1 + half), file)
            triangles = triangles[..., [0, 2, 1]] * (1, -1, 1) if up == "y" else triangles
            repaired = self._cached(
                repair.repair, repair.mirrored(triangles, 1) if half else triangles, extend_to, close_deck
            )
        except SolverError as error:
            raise BadValueError(f'"{file.name}" cannot be used: {error}', error.advice) from None
        self.files.raised += unit_doubts(file, unit)
        self.repairs += [Repair(file.name, text, name[1]) for text in repaired.repairs]
        return repaired.solid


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
