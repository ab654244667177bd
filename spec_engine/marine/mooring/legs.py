"""A mooring's lines in one form, whether they come from blocks or from a file, before the water is known."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from attrs import frozen

from solvers.common import GRAVITY, Pair, Point
from solvers.mooring import lines as solver
from spec_engine.language.source import Span
from spec_engine.language.values import Missing
from spec_engine.marine.mooring.line_types import Strength
from spec_engine.marine.mooring.moordyn.line_types import FileType
from spec_engine.marine.mooring.moordyn.lines import FileLine
from spec_engine.model.fields import or_missing

# Files often put an anchor a little off the seabed. This share of the depth still counts as on it.
_ON_THE_SEABED = 2e-3
_STEEL_DENSITY = 7850.0
_SEA_DENSITY = 1025.0
# On the diameter of a rod of the same volume. Chain's is 2.4 to 2.6 on its bar; the other is high for wire and rope.
_CHAIN_DRAG_COEFFICIENT = 1.35
_OTHER_DRAG_COEFFICIENT = 2.0
# No fibre is as dense as this, in kg/m³, and no steel wire can carry this length of itself in water, in metres.
_DENSEST_FIBRE = 2000.0
_LONGEST_HANGING_STEEL = 50e3
_FIBRE_NAMES = re.compile(r"poly|nylon|hmpe|dyneema|aramid|kevlar|fib(re|er)|synth", re.IGNORECASE)


@frozen(eq=False, kw_only=True)
class Piece:
    """One segment of a leg."""

    type_name: str
    length: float
    weight: float
    """For each metre, before the buoyancy of its volume."""
    volume: float
    """For each metre. It is zero where the weight is already that in water."""
    stiffness: float
    strength: Strength | None
    drag_coefficient: float = 0.0
    """Zero where none is given."""
    dynamic_stiffness: Pair | None = None

    def known(self, name: str) -> Any:
        """The field of its `Strength` that has this name, or None if that is not known."""
        if self.strength is None:
            return None
        value = or_missing(lambda: getattr(self.strength, name))
        return None if isinstance(value, Missing) else value

    @property
    def is_chain(self) -> bool:
        construction = self.known("construction")
        return construction is not None and construction.endswith("chain")

    @property
    def is_fibre_rope(self) -> bool:
        """Whether it is fibre: by its `construction`, or else its density, its strength for its weight, or its name."""
        if construction := self.known("construction"):
            return bool(construction == "polyester")
        if self.volume:
            return self.weight < _DENSEST_FIBRE * GRAVITY * self.volume
        if breaking_load := self.known("breaking_load"):
            return bool(breaking_load > _LONGEST_HANGING_STEEL * self.weight)
        return bool(_FIBRE_NAMES.search(self.type_name))

    @property
    def bulk(self) -> float:
        """The volume of each metre. Where only the weight in water is given, that of a rope's size or of steel."""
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


class Joint(NamedTuple):
    """What hangs between two pieces. Its weight is before the buoyancy of its volume."""

    weight: float
    volume: float


@frozen(eq=False, kw_only=True)
class Leg:
    """A line, whether it comes from a block or from a file."""

    source: object
    """The `Line` block or the `FileLine`."""
    name: str
    fairlead: Point
    anchor: Pair
    anchor_height: float = 0.0
    anchor_level: float | None = None
    """The z that a file gives the anchor, in place of its height."""
    pieces: tuple[Piece, ...]
    joints: tuple[Joint, ...]
    place: Span
    fairlead_place: Span
    anchor_place: Span

    @property
    def length(self) -> float:
        return sum(piece.length for piece in self.pieces)

    def height_of_anchor(self, depth: float) -> float:
        """The anchor's height above the seabed. It is negative where a file puts it below."""
        if self.anchor_level is None:
            return self.anchor_height
        height = self.anchor_level + depth
        return height if abs(height) > _ON_THE_SEABED * depth else 0.0

    def in_water(self, depth: float, density: float) -> solver.Line:
        return solver.Line(
            name=self.name,
            fairlead=self.fairlead,
            anchor=self.anchor,
            anchor_height=self.height_of_anchor(depth),
            segments=tuple(piece.in_water(density) for piece in self.pieces),
            joints=tuple(joint.weight - density * GRAVITY * joint.volume for joint in self.joints),
        )


def file_leg(line: FileLine, origin: Point, strengths: Mapping[str, Strength]) -> Leg:
    """A line of a MoorDyn file whose origin is at `origin` in vessel axes. `strengths` is by the name of the type."""
    anchor, *joints, fairlead = line.points
    x, y, z = (in_file + shift for in_file, shift in zip(fairlead.at, origin, strict=True))
    anchor_x, anchor_y, anchor_z = anchor.at
    return Leg(
        source=line,
        name=f"line_{line.name}",
        fairlead=(x, y, z),
        anchor=(anchor_x + origin[0], anchor_y + origin[1]),
        anchor_level=None if math.isnan(anchor_z) else anchor_z,
        pieces=tuple(file_piece(made_of, length, strengths.get(made_of.name)) for made_of, length in line.segments),
        joints=tuple(Joint(weight=GRAVITY * joint.mass, volume=joint.volume) for joint in joints),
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
