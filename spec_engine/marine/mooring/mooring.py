"""The blocks of a mooring and its lines."""

from collections.abc import Iterator
from typing import ClassVar

from attrs import evolve

from solvers.common import GRAVITY, Pair, Point
from solvers.mooring import lines as solver
from spec_engine.language.diagnostics import suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import LENGTH, POINT, POSITIVE_LENGTH, TEXT, Measure, TupleOf
from spec_engine.language.values import ListValue, Missing, Record, Value
from spec_engine.marine.mooring.legs import Joint, Leg, Piece, file_leg
from spec_engine.marine.mooring.line_types import CHAINS, LineType, Strength
from spec_engine.marine.mooring.moordyn.function import MOORDYN_FILE, PlacedFile
from spec_engine.model.fields import (
    Fault,
    Model,
    UnavailableError,
    defaulted,
    inner,
    model,
    optional,
    reference,
    required,
)

_ANCHOR = TupleOf(LENGTH, ("x", "y"))
# A file's water may differ from the spec's, so long as no weight in it changes by more than this share.
_SAME_WEIGHT = 5e-3
# Chain on any seabed has a coefficient of about 1 at most.
_GREATEST_FRICTION = 1.3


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

    def piece(self) -> Piece:
        made_of = self.type
        length = self.length
        weight, volume = made_of.weight_and_volume
        return Piece(
            type_name=made_of.label,
            length=length,
            weight=weight,
            volume=volume,
            stiffness=made_of.stiffness,
            strength=made_of,
        )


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
        """The line as a leg. The buoys and clumps between two segments make one joint."""
        pieces = []
        weights_after = []
        for part in self.inner_in_order():
            if isinstance(part, Segment):
                pieces.append(part.piece())
                weights_after.append(0.0)
            elif isinstance(part, Clump):
                weights_after[-1] += part.weight
            elif isinstance(part, Buoy):
                weights_after[-1] -= part.buoyancy
        return Leg(
            source=self,
            name=name,
            fairlead=self.fairlead,
            anchor=self.anchor,
            anchor_height=self.anchor_height or 0.0,
            pieces=tuple(pieces),
            joints=tuple(Joint(weight=weight, volume=0.0) for weight in weights_after[:-1]),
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
    """A line of a file as a spec sees it, so that it can be named where a `line` block can."""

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
        yield from self._strength_faults()

    def _strength_faults(self) -> Iterator[Fault]:
        file_lines = self.file.content.lines if self.file else ()
        type_names = [segment.made_of.name for line in file_lines for segment in line.segments]
        for index, strength in enumerate(self.strengths):
            if strength.type not in type_names:
                advice = suggest(strength.type, type_names, "it uses", '"') or "give a `line_type` its `breaking_load`"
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
        file_friction = self.file.content.friction if self.file else None
        if file_friction is not None and self.seabed_friction > file_friction:
            message = (
                f"Its `seabed_friction` of {self.seabed_friction:.3g} is more than the {file_friction:.3g} of its "
                "MoorDyn file, and so takes more load off the anchors."
            )
            yield Doubt("mooring_mismatch", message, "Make the two agree.", span=self.place_of("seabed_friction"))

    @property
    def legs(self) -> tuple[Leg, ...]:
        """The lines in order, from the file or from the blocks."""
        if self.file:
            strengths = {strength.type: strength for strength in self.strengths}
            return tuple(file_leg(line, self.file.origin, strengths) for line in self.file.content.lines)
        return tuple(line.leg(self.name_of(line)) for line in self.lines)

    def in_water(self, depth: float, density: float) -> solver.Mooring:
        """The mooring as the solvers take it. It is unavailable if its file is for other water."""
        if fault := next(self.density_faults(density), None):
            raise UnavailableError(Missing(f"{fault.message}: {fault.advice}", undecided=True))
        lines = tuple(leg.in_water(depth, density) for leg in self.legs)
        return solver.Mooring(lines=lines, depth=depth, friction=self.seabed_friction)

    @property
    def file_density(self) -> float | None:
        return self.file.content.density if self.file else None

    def density_faults(self, density: float) -> Iterator[Fault]:
        """One fault, if a line would weigh otherwise in water of this density than in its file's."""
        file_density = self.file_density
        if file_density is None:
            return
        for leg in self.legs:
            if _weighs_otherwise(leg, file_density, density):
                message = (
                    f"the MoorDyn file is for a water density of {file_density:.6g} kg/m^3, and here it is "
                    f"{density:.6g} kg/m^3, which changes the weight of `{leg.name}`"
                )
                yield Fault("mooring", message, "make `water_density` and the file agree")
                return

    def number_of(self, line: object) -> int | None:
        """The place among the legs of a `line` block or a file's line; None if it is not of this mooring."""
        return next((number for number, leg in enumerate(self.legs) if leg.source is line), None)

    def supplied(self, name: str) -> Value | None:
        if name == "lines" and self.file:
            return ListValue(tuple(_FileLineValue(f"{self.label}.{leg.name}", leg) for leg in self.legs))
        return None


def _weighs_otherwise(leg: Leg, file_density: float, density: float) -> bool:
    parts: list[Piece | Joint] = [*leg.pieces, *leg.joints]
    for part in parts:
        wet_weight = part.weight - file_density * GRAVITY * part.volume
        change = abs(file_density - density) * GRAVITY * part.volume
        if change > _SAME_WEIGHT * abs(wet_weight):
            return True
    return False
