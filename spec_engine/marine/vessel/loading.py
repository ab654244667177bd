"""A loading condition."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from solvers.common import Point
from solvers.hydrostatics.floating import Body
from solvers.hydrostatics.immersion import Space
from spec_engine.language.diagnostics import suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ListOf, Measure, Reference
from spec_engine.language.names import family
from spec_engine.language.values import AnyBlock, Missing
from spec_engine.marine.vessel import loading_doubts
from spec_engine.marine.vessel.exposure import Coefficients, CurrentCoefficients, WindCoefficients
from spec_engine.marine.vessel.fillings import SHARE_ROUNDING, Filling, fill_tanks
from spec_engine.marine.vessel.matrices import AddedMass, Damping, Stiffness
from spec_engine.marine.vessel.spaces import SPACE, Compartment, Fill, Tank, space_faults
from spec_engine.marine.vessel.vessel import Vessel, Weight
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

SEA_WATER = 1025.0
WATER_DENSITY = Measure("kg/m^3", above=0)
# As a share of all the masses, added and deducted: a total that is less than this is nothing.
_NOTHING_LEFT = 1e-6
_ANY_LOADING = AnyBlock("loading", "loading", {})
_HeldWeight = tuple[Model, Weight]
"""The vessel or the loading that declares a weight, and that weight."""


@model
class Loading(Model):
    """A vessel, with the weights and liquids that it carries on top of its lightship, and any damage."""

    keyword = "loading"

    vessel: Vessel = required(reference(Vessel), "The vessel that is loaded.")
    water_density: float = defaulted(WATER_DENSITY, "The density of the water that it floats in.", SEA_WATER)
    based_on: "Loading | None" = optional(
        Reference("loading", "a loading", lambda: _ANY_LOADING),
        "A loading of this vessel whose contents and damage it has too. Its own fills replace those.",
    )
    flooded: tuple[Compartment, ...] | None = optional(
        ListOf(SPACE), "Compartments and tanks that are open to the sea. A flooded tank loses its contents."
    )

    weights: tuple[Weight, ...] = inner(Weight)
    fills: tuple[Fill, ...] = inner(Fill)
    dampings: tuple[Damping, ...] = inner(Damping)
    stiffnesses: tuple[Stiffness, ...] = inner(Stiffness)
    added_masses: tuple[AddedMass, ...] = inner(AddedMass)
    wind_coefficients: WindCoefficients | None = inner(WindCoefficients, single=True)
    current_coefficients: CurrentCoefficients | None = inner(CurrentCoefficients, single=True)

    def faults(self) -> Iterator[Fault]:
        yield from self._base_faults()
        with suppress(UnavailableError):
            yield from self._idle_replacements()
        for space in self.flooded or ():
            if space not in self.vessel.spaces:
                yield Fault("flooded", f"`{space.label}` is not a space of `{self.vessel.label}`")
        yield from self._fill_faults()
        # The vessel's own check cannot see a shape that comes from a solver's value.
        used = {*self.all_flooded, *self._all_fills()}
        if used:
            yield from space_faults(self.vessel.hull, [space for space in self.vessel.spaces if space in used])

    def _base_faults(self) -> Iterator[Fault]:
        base = self.based_on
        if not base:
            return
        if base.vessel is not self.vessel:
            yield Fault("based_on", f"`{base.label}` is a loading of another vessel, `{base.vessel.label}`")
        elif self in self._bases():
            yield Fault("based_on", f"`{self.label}` is based on itself")
        elif base.water_density != self.water_density and not self.is_written("water_density"):
            yield Fault("based_on", f"`{base.label}` floats in other water", "give this loading its `water_density`")

    def _fill_faults(self) -> Iterator[Fault]:
        filled: set[Tank] = set()
        for fill in self.fills:
            tanks = self._tanks_of(fill)
            if not tanks:
                advice = suggest(self.name_of(fill), self._tank_names(), "its tanks are") or "give the vessel a `tank`"
                name = fill.tank.label if fill.tank else self.name_of(fill)
                yield Fault("", f"`{self.vessel.label}` has no tank `{name}`", advice, fill.place_of())
            elif fill.tank and self._is_misnamed(fill, fill.tank):
                message = f"this fill is named for one tank, but its `tank` is `{fill.tank.label}`"
                yield Fault("", message, "leave out one of the two", fill.place_of("tank"))
            for tank in tanks:
                if tank in filled:
                    yield Fault("", f"`{tank.label}` is filled twice", "remove one `fill`", fill.place_of())
                filled.add(tank)
                capacity = tank.capacity(self.vessel.hull)
                share = fill.share_of(tank, capacity)
                if share > 1 + SHARE_ROUNDING:
                    message = f"this overfills `{tank.label}`: it is {100 * share:.5g} % of its {capacity:.6g} m³"
                    yield Fault("", message, "a share is written with %, as in 50 %", fill.place_of("amount"))

    def _idle_replacements(self) -> Iterator[Fault]:
        """A fault for each family of weights that replaces nothing at all. Some rows of a table may well be new."""
        if not any(weight.replaces for weight in self.weights):
            return
        last_of_family: dict[str, Weight] = {}
        families_that_replace = set()
        for weight, earlier in self.namesakes().items():
            if weight.replaces:
                name = family(self.name_of(weight))
                last_of_family[name] = weight
                if earlier:
                    families_that_replace.add(name)
        for name, weight in last_of_family.items():
            if name in families_that_replace:
                continue
            known = [holder.name_of(inherited) for holder, inherited in self._inherited_weights()]
            yield Fault(
                "",
                f"`{self.label}` takes over no weight `{self.name_of(weight)}` for this one to replace",
                suggest(self.name_of(weight), known) or "give it the name of the weight that it replaces",
                weight.place_of("replaces"),
            )

    def doubts(self) -> Iterator[Doubt]:
        for find in loading_doubts.FINDERS:
            # One may lack what it needs, such as a hull, while the others can still tell.
            with suppress(UnavailableError):
                yield from find(self)

    def _bases(self) -> list["Loading"]:
        """The loadings that this one is based on, the farthest first. A ring of them is followed round once."""
        bases: list[Loading] = []
        base = self.based_on
        while base and base not in bases:
            bases.insert(0, base)
            base = base.based_on
        return bases

    def gathered(self, name: str) -> list[Any]:
        """What the loadings that it is based on have for a field or an inner block, and then its own."""
        items: list[Any] = []
        for loading in (*self._bases(), self):
            value = getattr(loading, name)
            if isinstance(value, tuple):
                items.extend(value)
            elif value is not None:
                items.append(value)
        return items

    def coefficients(self, name: str) -> Coefficients | None:
        """The table of wind or current coefficients: its own, or else its nearest base's, or else its vessel's."""
        tables = self.gathered(name)
        return tables[-1] if tables else getattr(self.vessel, name)

    @property
    def all_flooded(self) -> tuple[Compartment, ...]:
        return tuple(dict.fromkeys(self.gathered("flooded")))

    @property
    def all_weights(self) -> tuple[Weight, ...]:
        return tuple(weight for _, weight in self.held_weights())

    def held_weights(self) -> list[_HeldWeight]:
        """The weights that count, each with the vessel or the loading that declares it."""
        return self._with_own_weights(self._inherited_weights())

    def namesakes(self) -> dict[Weight, list[Weight]]:
        """The weights of the same name that it takes over from its bases and its vessel, for each of its own."""
        return self._namesakes_among(self._inherited_weights())

    def _inherited_weights(self) -> list[_HeldWeight]:
        held: list[_HeldWeight] = [(self.vessel, weight) for weight in self.vessel.weights]
        for base in self._bases():
            held = base._with_own_weights(held)
        return held

    def _with_own_weights(self, inherited: list[_HeldWeight]) -> list[_HeldWeight]:
        if any(weight.replaces for weight in self.weights):
            namesakes = self._namesakes_among(inherited)
            replaced = {old for weight in self.weights if weight.replaces for old in namesakes[weight]}
            inherited = [(holder, weight) for holder, weight in inherited if weight not in replaced]
        return [*inherited, *((self, weight) for weight in self.weights)]

    def _namesakes_among(self, inherited: list[_HeldWeight]) -> dict[Weight, list[Weight]]:
        by_name: dict[str, list[Weight]] = defaultdict(list)
        by_family: dict[str, list[Weight]] = defaultdict(list)
        for holder, weight in inherited:
            by_name[holder.name_of(weight)].append(weight)
            by_family[family(holder.name_of(weight))].append(weight)
        namesakes = {}
        for weight in self.weights:
            name = self.name_of(weight)
            if name == family(name):
                # A lone weight goes with the whole family of its name.
                namesakes[weight] = by_family[name]
            else:
                # A member of a family goes with the member of the same key, and with a lone weight.
                namesakes[weight] = by_name[name] + by_name[family(name)]
        return namesakes

    def _tank_names(self) -> list[str]:
        return [family(self.vessel.name_of(tank)) for tank in self.vessel.tanks]

    def _is_misnamed(self, fill: Fill, tank: Tank) -> bool:
        name = family(self.name_of(fill))
        return name in self._tank_names() and name != family(self.vessel.name_of(tank))

    def _tanks_of(self, fill: Fill) -> list[Tank]:
        """The vessel's tanks that a fill is for: its `tank`, or else the tank or the family that has its name."""
        tanks = {self.vessel.name_of(tank): tank for tank in self.vessel.tanks}
        if fill.tank:
            return [fill.tank] if fill.tank in tanks.values() else []
        name = self.name_of(fill)
        if name in tanks:
            return [tanks[name]]
        if family(name) in tanks:
            return [tanks[family(name)]]
        return [tank for tank_name, tank in tanks.items() if family(tank_name) == name]

    def own_fills(self) -> list[tuple[Tank, Fill]]:
        return [(tank, fill) for fill in self.fills for tank in self._tanks_of(fill)]

    def _all_fills(self) -> dict[Tank, Fill]:
        """The fill that counts for each tank. A loading's replaces those of its bases."""
        fills: dict[Tank, Fill] = {}
        for loading in (*self._bases(), self):
            fills.update(loading.own_fills())
        return fills

    @property
    def fillings(self) -> tuple[Filling, ...]:
        """The liquids in its tanks, in the vessel's order. A tank that is flooded has none."""
        fills = self._all_fills()
        if not fills:
            return ()
        intact = {tank: fills[tank] for tank in self.vessel.tanks if tank in fills and tank not in self.all_flooded}
        if not intact:
            return ()
        return fill_tanks(self.vessel.hull, intact)

    @property
    def body(self) -> Body:
        """The loading as the hydrostatic solvers take it."""
        fillings = self.fillings
        hull = self.vessel.hull
        mass, cog = self._mass_and_cog_with(fillings)
        lost_parts = {space: space.buoyant_part(hull) for space in self.all_flooded}
        return Body(
            hull=self.vessel.buoyant_hull,
            mass=mass,
            cog=cog,
            water_density=self.water_density,
            liquids=tuple(filling.liquid for filling in fillings if filling.liquid),
            flooded=tuple(Space(part, space.permeability) for space, part in lost_parts.items() if part is not None),
            allowance=sum(filling.allowance for filling in fillings) / mass,
        )

    @property
    def mass_and_cog(self) -> tuple[float, Point]:
        return self._mass_and_cog_with(self.fillings)

    def _mass_and_cog_with(self, fillings: tuple[Filling, ...]) -> tuple[float, Point]:
        items: list[Weight | Filling] = [*self.all_weights, *fillings]
        masses = np.array([item.mass for item in items])
        total = masses.sum()
        if (masses < 0).any() and total <= _NOTHING_LEFT * np.abs(masses).sum():
            tonnes_deducted = -masses[masses < 0].sum() / 1e3
            tonnes_added = masses[masses > 0].sum() / 1e3
            cause = (
                f"`{self.label}` has nothing left: its deductions come to {tonnes_deducted:.6g} t, and its other "
                f"weights to {tonnes_added:.6g} t"
            )
            raise UnavailableError(Missing(cause, undecided=True))
        if total <= 0:
            raise UnavailableError(Missing(f"`{self.label}` weighs nothing: give it or its vessel a `weight`"))
        centres = np.array([item.cog for item in items])
        x, y, z = (masses / total @ centres).tolist()
        return float(total), (x, y, z)
