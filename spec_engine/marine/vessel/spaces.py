"""Tanks and compartments, and what a loading puts in them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any

from solvers.common import SolverError
from solvers.geometry.booleans import common_volume, intersection
from solvers.geometry.solid import Solid
from spec_engine.language.kinds import BOOLEAN, SHAPE, Kind, Measure, Words
from spec_engine.language.units import NONE
from spec_engine.language.values import Missing, Quantity, Value
from spec_engine.model.fields import Fault, Model, UnavailableError, defaulted, model, optional, reference, required

_PERMEABILITY = Measure("", above=0, most=1)
# As a share of the smaller space. Curved walls that are meant to touch are cut into facets differently.
_SLIGHT_OVERLAP = 1e-3
# As a share of a space: with no more than this inside the hull, it lies wholly outside.
_NOTHING = 1e-9
VOLUME = Measure("m^3", least=0)
_AMOUNTS = (Measure("%", least=0), VOLUME, Measure("t", least=0))
COMPARTMENT_USES = ("void", "machinery", "accommodation", "stores", "dry_cargo", "ro_ro", "cargo_liquid")
TANK_USES = ("cargo", "consumable", "ballast")


@model
class Compartment(Model):
    """A space that a loading may flood."""

    keyword = "compartment"

    shape: Solid = required(SHAPE, "Its bounds, which the hull cuts.")
    permeability: float = defaulted(_PERMEABILITY, "The share of it that water can fill.", 0.95)
    use: str | None = optional(
        Words(COMPARTMENT_USES), "What it is for. Damage rules prescribe a permeability for each use.", strict=True
    )

    @property
    def is_kept_whole(self) -> bool:
        return False

    def inside(self, hull: Solid) -> Solid:
        """The space as the hull leaves it."""
        return self.shape if self.is_kept_whole else self._cut_by(hull)

    def buoyant_part(self, hull: Solid) -> Solid | None:
        """What the hull loses when this space is flooded."""
        if self.is_kept_whole and common_volume(self.shape, hull) <= _NOTHING * self.shape.volume:
            return None
        return self._cut_by(hull)

    def _cut_by(self, hull: Solid) -> Solid:
        try:
            return _cut(hull, self.shape)
        except SolverError as error:
            cause = f"`{self.label}` cannot be cut by the hull: {error}"
            raise UnavailableError(Missing(cause, undecided=True)) from None


@model
class Tank(Compartment):
    """A space for a liquid. It is empty unless a loading has a `fill` for it."""

    keyword = "tank"

    density: float = optional(Measure("kg/m^3", above=0), "That of its liquid.", needed=True)
    permeability: float = defaulted(_PERMEABILITY, "The share of it that a liquid can fill.", 1.0)
    use: str | None = optional(Words(TANK_USES), "A cargo tank has a free surface even when it is nominally full.")
    outside_hull: bool | None = optional(
        BOOLEAN, "The hull does not cut it, as for a tank on deck. It adds no buoyancy and no windage.", strict=True
    )

    @property
    def is_kept_whole(self) -> bool:
        return bool(self.outside_hull)

    def capacity(self, hull: Solid) -> float:
        """The volume of liquid that fills it."""
        return self.inside(hull).volume * self.permeability


@lru_cache(maxsize=512)
def _cut(hull: Solid, shape: Solid) -> Solid:
    return intersection([shape, hull])


def space_faults(hull: Solid, spaces: Sequence[Compartment]) -> Iterator[Fault]:
    """A fault for each space that lies outside the hull, and for each pair that overlaps."""
    inside = {}
    for space in spaces:
        try:
            inside[space] = space.shape if space.is_kept_whole else _cut(hull, space.shape)
        except SolverError as error:
            advice = "its shape is in vessel axes, and only what lies inside the hull counts"
            if isinstance(space, Tank):
                advice += "; for a tank on deck, write `outside_hull = true`"
            yield Fault("", f"`{space.label}` cannot be cut by the hull: {error}", advice, space.place_of("shape"))
    for first, second in combinations(inside, 2):
        overlap = common_volume(inside[first], inside[second])
        if overlap > _SLIGHT_OVERLAP * min(inside[first].volume, inside[second].volume):
            message = f"`{second.label}` and `{first.label}` overlap by {overlap:.4g} m³"
            advice = "move a bulkhead, or take one from the other with difference(…)"
            yield Fault("", message, advice, second.place_of("shape"))


class _Amount(Kind):
    @property
    def noun(self) -> str:
        return "a share, a volume or a mass"

    def admit(self, value: Value, subject: str) -> Value:
        for kind in _AMOUNTS:
            if isinstance(value, Quantity) and value.dimension == kind.example().dimension:
                return kind.admit(value, subject)
        raise self.refusal(value, subject, "write 50 %, 120 m^3 or 100 t, say")


class _Space(Kind):
    @property
    def noun(self) -> str:
        return "a compartment or a tank"

    def example(self) -> Value:
        return reference(Compartment).example()

    def admit(self, value: Value, subject: str) -> Value:
        is_tank = getattr(value, "kind", "") == Tank.keyword
        return reference(Tank if is_tank else Compartment).admit(value, subject)

    def to_plain(self, value: Any) -> Any:
        return value.model


SPACE = _Space()


@model
class Fill(Model):
    """The liquid in a tank, written `fill TANK { … }`. The name of a family of tanks fills each of them."""

    keyword = "fill"
    named = False

    amount: Quantity = required(_Amount(), "A share of the tank's capacity, a volume or a mass.")
    tank: Tank | None = optional(reference(Tank), "The tank, in place of the block's name.")
    density: float | None = optional(Measure("kg/m^3", above=0), "In place of the tank's.")
    free_surface: str | None = optional(
        Words(("actual", "greatest")), '"greatest" corrects for the worst level, as for a tank that is in use at sea.'
    )

    def density_in(self, tank: Tank) -> float:
        return self.density or tank.density

    def share_of(self, tank: Tank, capacity: float) -> float:
        """The amount as a share of a tank's capacity, however it is written."""
        amount = self.amount
        if amount.dimension == NONE:
            return amount.value
        if amount.dimension == VOLUME.example().dimension:
            return amount.value / capacity
        return amount.value / capacity / self.density_in(tank)
