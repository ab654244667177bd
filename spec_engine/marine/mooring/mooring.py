"""A mooring and its lines."""

import math
import re
from collections.abc import Iterator
from typing import Any, ClassVar

from attrs import evolve, frozen

from solvers.common import GRAVITY, Pair, Point
from solvers.mooring import lines as solver
from spec_engine.language.diagnostics import suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import LENGTH, POINT, POSITIVE_LENGTH, TEXT, Measure, TupleOf
from spec_engine.language.source import Span
from spec_engine.language.values import ListValue, Missing, Record, Value
from spec_engine.marine.mooring.line_types import CHAINS, LineType, Strength
from spec_engine.marine.mooring.moordyn.function import MOORDYN_FILE, PlacedFile
from spec_engine.marine.mooring.moordyn.reader import FileLine, FileType
from spec_engine.model.fields import (
    Fault,
    Model,
    UnavailableError,
    defaulted,
    inner,
    model,
    optional,
    or_missing,
    reference,
    required,
)

_ANCHOR = TupleOf(LENGTH, ("x", "y"))
# Files often put an anchor a little off the seabed. This share of the depth still counts as on it.
_ON_THE_SEABED = 2e-3
# A file's water may differ from the spec's, so long as no weight in it changes by more than this share.
_SAME_WEIGHT = 5e-3
_STEEL_DENSITY = 7850.0
_SEA_DENSITY = 1025.0
# On the diameter of a rod of the same volume. Chain's is 2.4 to 2.6 on its bar; the other is high for wire and rope.
_CHAIN_DRAG_COEFFICIENT = 1.35
_OTHER_DRAG_COEFFICIENT = 2.0
# No fibre is as dense as this, in kg/m³, and no steel wire can carry this length of itself in water, in metres.
_DENSEST_FIBRE = 2000.0
_LONGEST_HANGING_STEEL = 50e3
_FIBRE_NAMES = re.compile(r"poly|nylon|hmpe|dyneema|aramid|kevlar|fib(re|er)|synth", re.IGNORECASE)
_GREATEST_FRICTION = 1.3


@frozen(eq=False)
class Piece:
    """A segment. Its weight is for each metre, before the buoyancy of its volume."""

    type_name: str
    length: float
    weight: float
    volume: float
    stiffness: float
    strength: Strength | None
    drag_coefficient: float = 0.0
    dynamic_stiffness: Pair | None = None

    def known(self, name: str) -> Any:
        """One of the figures of its strength, or None."""
        value = or_missing(lambda: self.strength and getattr(self.strength, name))
        return None if isinstance(value, Missing) else value

    @property
    def is_chain(self) -> bool:
        return (self.known("construction") or "").endswith("chain")

    @property
    def is_fibre_rope(self) -> bool:
        """By its `construction`, or else by its density, its strength for its weight, or its name."""
        if construction := self.known("construction"):
            return bool(construction == "polyester")
        if self.volume:
            return self.weight < _DENSEST_FIBRE * GRAVITY * self.volume
        if breaking_load := self.known("breaking_load"):
            return bool(breaking_load > _LONGEST_HANGING_STEEL * self.weight)
        return bool(_FIBRE_NAMES.search(self.type_name))

    @property
    def bulk(self) -> float:
        """Its volume for each metre. Where only the weight in water is given, that of a rope's size or of steel."""
        if self.volume:
            return self.volume
        if self.is_fibre_rope and (diameter := self.known("nominal_diameter")):
            return float(math.pi / 4 * diameter**2)
        return abs(self.weight) / GRAVITY / (_STEEL_DENSITY - _SEA_DENSITY)

    def in_water(self, density: float) -> solver.Segment:
        wet_weight = self.weight - density * GRAVITY * self.volume
        diameter = math.sqrt(4 / math.pi * self.bulk)
        usual_drag = _CHAIN_DRAG_COEFFICIENT if self.is_chain else _OTHER_DRAG_COEFFICIENT
        return solver.Segment(
            length=self.length,
            weight=wet_weight,
            stiffness=self.stiffness,
            # Its added mass is the mass of the water that it displaces.
            inertia=max(wet_weight / GRAVITY + 2 * density * self.bulk, 0.0),
            drag=density / 2 * (self.drag_coefficient or usual_drag) * diameter,
            dynamic_stiffness=self.dynamic_stiffness or (0.0, 0.0),
        )


@frozen(eq=False, kw_only=True)
class Leg:
    """A line, whether it comes from a block or from a file."""

    source: object
    name: str
    fairlead: Point
    anchor: Pair
    anchor_height: float = 0.0
    anchor_level: float | None = None
    """The z that a file gives it."""
    pieces: tuple[Piece, ...]
    joints: tuple[tuple[float, float], ...]
    """A weight and a volume."""
    place: Span
    fairlead_place: Span
    anchor_place: Span

    def height_of_anchor(self, depth: float) -> float:
        if self.anchor_level is None:
            return self.anchor_height
        return height if abs(height := self.anchor_level + depth) > _ON_THE_SEABED * depth else 0.0

    def in_water(self, depth: float, density: float) -> solver.Line:
        lift = density * GRAVITY
        return solver.Line(
            name=self.name,
            fairlead=self.fairlead,
            anchor=self.anchor,
            anchor_height=self.height_of_anchor(depth),
            segments=tuple(piece.in_water(density) for piece in self.pieces),
            joints=tuple(weight - lift * volume for weight, volume in self.joints),
        )


@model
class Segment(Model):
    """A length of one type of line."""

    keyword = "segment"
    named = False

    type: LineType = required(reference(LineType, *CHAINS), "What it is made of.")
    length: float = required(POSITIVE_LENGTH, "Unstretched.")

    def faults(self) -> Iterator[Fault]:
        # A solver's value can hide a line type's mistakes until the line is used.
        return (evolve(fault, place=self.type.place_of(fault.field)) for fault in self.type.faults())


@model
class Buoy(Model):
    """A buoy between two segments."""

    keyword = "buoy"
    named = False

    buoyancy: float = required(Measure("kN", least=0), "Its lift under water, less its own weight.")


@model
class Clump(Model):
    """A clump weight between two segments."""

    keyword = "clump"
    named = False

    weight: float = required(Measure("kN", least=0), "Its weight in water.")


@model
class Line(Model):
    """A mooring line. Its segments, buoys and clumps are written in order from the anchor."""

    keyword = "line"

    fairlead: Point = required(POINT, "Where it leaves the vessel, in vessel axes.")
    anchor: Pair = required(_ANCHOR, "The anchor's place on the seabed, in earth axes.")
    anchor_height: float | None = optional(Measure("m", least=0), "Above the seabed, as for a pile's head or a quay.")

    segments: tuple[Segment, ...] = inner(Segment)
    buoys: tuple[Buoy, ...] = inner(Buoy)
    clumps: tuple[Clump, ...] = inner(Clump)

    def faults(self) -> Iterator[Fault]:
        if not self.segments:
            yield Fault("", f"`{self.label}` has no segment", "add `segment { type = …, length = … }`")
            return
        parts = self.inner_in_order()
        for part, end in ((parts[0], "anchor"), (parts[-1], "fairlead")):
            if not isinstance(part, Segment):
                message = f"this {part.keyword} lies at the {end}, where it does nothing to the line"
                yield Fault("", message, "put it between two segments", part.place_of())

    def leg(self, name: str) -> Leg:
        pieces, joints = [], []
        for part in self.inner_in_order():
            if isinstance(part, Segment):
                made_of = part.type
                pieces.append(Piece(made_of.label, part.length, *made_of.weight_and_volume, made_of.stiffness, made_of))
                joints.append(0.0)
            elif isinstance(part, Buoy | Clump):
                joints[-1] += part.weight if isinstance(part, Clump) else -part.buoyancy
        return Leg(
            source=self,
            name=name,
            fairlead=self.fairlead,
            anchor=self.anchor,
            anchor_height=self.anchor_height or 0.0,
            pieces=tuple(pieces),
            joints=tuple((weight, 0.0) for weight in joints[:-1]),
            place=self.place_of(),
            fairlead_place=self.place_of("fairlead"),
            anchor_place=self.place_of("anchor"),
        )


@model
class FileStrength(Strength):
    """The strength of one of the line types of a MoorDyn file, which the file does not hold."""

    keyword = "strength"
    named = False

    type: str = required(TEXT, "The type's name in the file.")


class _FileLineValue(Record):
    def __init__(self, label: str, leg: Leg) -> None:
        places = {"fairlead": POINT.to_value(leg.fairlead, label), "anchor": _ANCHOR.to_value(leg.anchor, label)}
        super().__init__(Line.keyword, label, places)
        self.model = leg.source


@model
class Mooring(Model):
    """The lines that hold one vessel."""

    keyword = "mooring"
    refused: ClassVar[dict[str, str]] = {"origin": 'a file\'s origin goes with its name: moordyn("file", origin = …)'}

    seabed_friction: float = defaulted(Measure("", least=0), "The coefficient of friction along a grounded line.", 0.0)
    file: PlacedFile | None = optional(MOORDYN_FILE, 'The lines, in place of `line` blocks: `moordyn("file.dat")`.')

    lines: tuple[Line, ...] = inner(Line)
    strengths: tuple[FileStrength, ...] = inner(FileStrength)

    def faults(self) -> Iterator[Fault]:
        if bool(self.file) == bool(self.lines):
            yield Fault("file", f"`{self.label}` needs either `line` blocks or a `file`", "give one of the two")
        names = [
            made_of.name for line in (self.file.content.lines if self.file else ()) for made_of, _ in line.segments
        ]
        for index, strength in enumerate(self.strengths):
            if strength.type not in names:
                advice = suggest(strength.type, names, "it uses", '"') or "give a `line_type` its `breaking_load`"
                message = f'no line of a MoorDyn file has the type "{strength.type}"'
                yield Fault("", message, advice, strength.place_of("type"))
            elif any(strength.type == earlier.type for earlier in self.strengths[:index]):
                yield Fault("", "this type has its strength already", "remove one", strength.place_of("type"))

    def doubts(self) -> Iterator[Doubt]:
        if self.seabed_friction > _GREATEST_FRICTION:
            message = (
                f"Its `seabed_friction` is {self.seabed_friction:.3g}, where chain on any seabed has about 1 at most."
            )
            yield Doubt("implausible_input", message, span=self.place_of("seabed_friction"))
        if self.file and (own := self.file.content.friction) is not None and self.seabed_friction > own:
            message = (
                f"Its `seabed_friction` of {self.seabed_friction:.3g} is more than the {own:.3g} of its MoorDyn file, "
                "and so takes more load off the anchors."
            )
            yield Doubt("mooring_mismatch", message, "Make the two agree.", span=self.place_of("seabed_friction"))

    @property
    def legs(self) -> tuple[Leg, ...]:
        if self.file:
            return tuple(self._file_leg(line, self.file.origin) for line in self.file.content.lines)
        return tuple(line.leg(self.name_of(line)) for line in self.lines)

    def in_water(self, depth: float, density: float) -> solver.Mooring:
        for fault in self.density_faults(density):
            raise UnavailableError(Missing(f"{fault.message}: {fault.advice}", undecided=True))
        return solver.Mooring(tuple(leg.in_water(depth, density) for leg in self.legs), depth, self.seabed_friction)

    @property
    def file_density(self) -> float | None:
        return self.file.content.density if self.file else None

    def density_faults(self, density: float) -> Iterator[Fault]:
        if (own := self.file_density) is None:
            return
        for leg in self.legs:
            for weight, volume in (*((piece.weight, piece.volume) for piece in leg.pieces), *leg.joints):
                if abs(own - density) * GRAVITY * volume > _SAME_WEIGHT * abs(weight - own * GRAVITY * volume):
                    message = (
                        f"the MoorDyn file is for a water density of {own:.6g} kg/m^3, and here it is "
                        f"{density:.6g} kg/m^3, which changes the weight of `{leg.name}`"
                    )
                    yield Fault("mooring", message, "make `water_density` and the file agree")
                    return

    def number_of(self, line: object) -> int | None:
        return next((number for number, leg in enumerate(self.legs) if leg.source is line), None)

    def supplied(self, name: str) -> Value | None:
        return self._file_lines if name == "lines" and self.file else None

    @property
    def _file_lines(self) -> Value:
        return ListValue(tuple(_FileLineValue(f"{self.label}.{leg.name}", leg) for leg in self.legs))

    def _file_leg(self, line: FileLine, origin: Point) -> Leg:
        strengths = {strength.type: strength for strength in self.strengths}
        anchor, *joints, fairlead = line.points
        x, y, z = (own + shift for own, shift in zip(fairlead.at, origin, strict=True))
        return Leg(
            source=line,
            name=f"line_{line.name}",
            fairlead=(x, y, z),
            anchor=(anchor.at[0] + origin[0], anchor.at[1] + origin[1]),
            anchor_level=None if math.isnan(anchor.at[2]) else anchor.at[2],
            pieces=tuple(file_piece(one, length, strengths.get(one.name)) for one, length in line.segments),
            joints=tuple((GRAVITY * joint.mass, joint.volume) for joint in joints),
            place=line.place,
            fairlead_place=fairlead.place,
            anchor_place=anchor.place,
        )


def file_piece(made_of: FileType, length: float, strength: Strength | None) -> Piece:
    return Piece(
        type_name=made_of.name,
        length=length,
        weight=GRAVITY * made_of.mass,
        volume=math.pi / 4 * made_of.diameter**2,
        stiffness=made_of.stiffness,
        strength=strength,
        drag_coefficient=max(made_of.drag_coefficient, 0.0),
        dynamic_stiffness=made_of.dynamic_stiffness,
    )
