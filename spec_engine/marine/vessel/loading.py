"""A loading condition."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Point
from solvers.geometry.solid import Solid
from solvers.hydrostatics.floating import Body
from solvers.hydrostatics.immersion import Space
from solvers.hydrostatics.liquids import Liquid, at_level, greatest_inertia
from spec_engine.language.diagnostics import suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ListOf, Measure, Reference
from spec_engine.language.names import family
from spec_engine.language.values import AnyBlock, Missing
from spec_engine.marine.vessel import loading_doubts
from spec_engine.marine.vessel.exposure import Coefficients, CurrentCoefficients, WindCoefficients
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
# The convention of the IS Code, Part B, 3.1, for nominally full tanks.
NOMINALLY_FULL, _CARGO_HEEL = 0.98, float(np.radians(5))
_ROUNDING = 1e-6
_ANY_LOADING = AnyBlock("loading", "loading", {})
_Held = tuple[Model, Weight]


@frozen(eq=False, kw_only=True)
class Filling:
    """A tank's liquid, with the vessel level."""

    tank: Tank
    shape: Solid
    share: float
    density: float
    mass: float
    cog: Point
    level: float
    liquid: Liquid | None
    """What shifts, if anything does."""
    free_surface_moment: float
    allowance: float
    """What the worst level adds to that."""


def _moment(liquid: Liquid) -> float:
    return float(liquid.mass * at_level((liquid.shape,), (liquid.share,)).inertia[0, 0, 0])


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
    dampings: tuple[Model, ...] = inner(Damping)
    stiffnesses: tuple[Model, ...] = inner(Stiffness)
    added_masses: tuple[Model, ...] = inner(AddedMass)
    wind_coefficients: WindCoefficients | None = inner(WindCoefficients, single=True)
    current_coefficients: CurrentCoefficients | None = inner(CurrentCoefficients, single=True)

    def faults(self) -> Iterator[Fault]:
        if base := self.based_on:
            if base.vessel is not self.vessel:
                yield Fault("based_on", f"`{base.label}` is a loading of another vessel, `{base.vessel.label}`")
            elif self in self._bases():
                yield Fault("based_on", f"`{self.label}` is based on itself")
            elif base.water_density != self.water_density and not self.is_written("water_density"):
                yield Fault(
                    "based_on", f"`{base.label}` floats in other water", "give this loading its `water_density`"
                )
        with suppress(UnavailableError):
            yield from self._idle_replacements()
        for space in self.flooded or ():
            if space not in self.vessel.spaces:
                yield Fault("flooded", f"`{space.label}` is not a space of `{self.vessel.label}`")
        filled: set[Tank] = set()
        for fill in self.fills:
            if not (tanks := self._tanks_of(fill)):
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
                if (share := fill.share_of(tank, capacity := self._capacity(tank))) > 1 + _ROUNDING:
                    message = f"this overfills `{tank.label}`: it is {100 * share:.5g} % of its {capacity:.6g} m³"
                    yield Fault("", message, "a share is written with %, as in 50 %", fill.place_of("amount"))

        # The vessel's own check cannot see a shape that comes from a solver's value.
        used = {
            *self.all_flooded,
            *(tank for one in (*self._bases(), self) for fill in one.fills for tank in one._tanks_of(fill)),
        }
        if used:
            yield from space_faults(self.vessel.hull, [space for space in self.vessel.spaces if space in used])

    def _idle_replacements(self) -> Iterator[Fault]:
        """Some rows of a table may be new, but a name that replaces nothing at all is a slip."""
        if not any(weight.replaces for weight in self.weights):
            return
        replacing = {weight: earlier for weight, earlier in self.namesakes().items() if weight.replaces}
        busy = {family(self.name_of(weight)) for weight, earlier in replacing.items() if earlier}
        idle = {name: weight for weight in replacing if (name := family(self.name_of(weight))) not in busy}
        for weight in idle.values():
            known = [holder.name_of(one) for holder, one in self._inherited_weights()]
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
        """The farthest first."""
        bases, base = list["Loading"](), self.based_on
        while base and base not in bases:
            bases, base = [base, *bases], base.based_on
        return bases

    def _tank_names(self) -> list[str]:
        return [self.vessel.name_of(tank).partition("[")[0] for tank in self.vessel.tanks]

    def _is_misnamed(self, fill: Fill, tank: Tank) -> bool:
        name = self.name_of(fill).partition("[")[0]
        return name in self._tank_names() and name != self.vessel.name_of(tank).partition("[")[0]

    def _tanks_of(self, fill: Fill) -> list[Tank]:
        tanks = {self.vessel.name_of(tank): tank for tank in self.vessel.tanks}
        if fill.tank:
            return [fill.tank] * (fill.tank in tanks.values())
        if (name := self.name_of(fill)) in tanks:
            return [tanks[name]]
        if (bare := name.partition("[")[0]) in tanks:
            return [tanks[bare]]
        return [tank for own, tank in tanks.items() if own.partition("[")[0] == name]

    def _capacity(self, tank: Tank) -> float:
        return tank.inside(self.vessel.hull).volume * tank.permeability

    def gathered(self, name: str) -> list[Any]:
        """What the loadings that it is based on have for a field or an inner block, and then its own."""
        found = (getattr(one, name) for one in (*self._bases(), self))
        return [item for one in found if one is not None for item in (one if isinstance(one, tuple) else [one])]

    def coefficients(self, name: str) -> Coefficients | None:
        """The nearest table of wind or current coefficients."""
        return next(reversed(self.gathered(name)), None) or getattr(self.vessel, name)

    @property
    def all_flooded(self) -> tuple[Compartment, ...]:
        return tuple(dict.fromkeys(self.gathered("flooded")))

    @property
    def all_weights(self) -> tuple[Weight, ...]:
        return tuple(weight for _, weight in self.held_weights())

    def held_weights(self) -> list[_Held]:
        """The weights that count, each with the vessel or the loading that declares it."""
        return self._with_own_weights(self._inherited_weights())

    def namesakes(self) -> dict[Weight, list[Weight]]:
        """For each of its own weights, those of that name that it takes over from its bases and its vessel."""
        return self._namesakes_among(self._inherited_weights())

    def _inherited_weights(self) -> list[_Held]:
        held: list[_Held] = [(self.vessel, weight) for weight in self.vessel.weights]
        for base in self._bases():
            held = base._with_own_weights(held)
        return held

    def _with_own_weights(self, inherited: list[_Held]) -> list[_Held]:
        if any(weight.replaces for weight in self.weights):
            namesakes = self._namesakes_among(inherited)
            replaced = {old for weight in self.weights if weight.replaces for old in namesakes[weight]}
            inherited = [(holder, weight) for holder, weight in inherited if weight not in replaced]
        return [*inherited, *((self, weight) for weight in self.weights)]

    def _namesakes_among(self, inherited: list[_Held]) -> dict[Weight, list[Weight]]:
        """A member of a family goes with the member of the same key, and a lone weight with the whole family."""
        by_name: dict[str, list[Weight]] = defaultdict(list)
        by_family: dict[str, list[Weight]] = defaultdict(list)
        for holder, weight in inherited:
            by_name[holder.name_of(weight)].append(weight)
            by_family[family(holder.name_of(weight))].append(weight)
        names = {weight: self.name_of(weight) for weight in self.weights}
        return {
            weight: by_family[name] if name == family(name) else by_name[name] + by_name[family(name)]
            for weight, name in names.items()
        }

    def own_fills(self) -> list[tuple[Tank, Fill]]:
        return [(tank, fill) for fill in self.fills for tank in self._tanks_of(fill)]

    @property
    def fillings(self) -> tuple[Filling, ...]:
        """In the vessel's order, and without the tanks that are flooded."""
        fills = {tank: fill for one in (*self._bases(), self) for fill in one.fills for tank in one._tanks_of(fill)}
        tanks = [
            tank for tank in (self.vessel.tanks if fills else ()) if tank in fills and tank not in self.all_flooded
        ]
        if not tanks:
            return ()
        shapes = tuple(tank.inside(self.vessel.hull) for tank in tanks)
        shares = [fills[tank].share_of(tank, self._capacity(tank)) for tank in tanks]
        level = at_level(shapes, tuple(np.clip(shares, _ROUNDING, 1 - 1e-9).tolist()))
        found = []
        for index, (tank, shape, share) in enumerate(zip(tanks, shapes, shares, strict=True)):
            density, liquid = fills[tank].density_in(tank), None
            mass, (x, y, z) = share * self._capacity(tank) * density, level.centres[0, index].tolist()
            allowance, per_share = 0.0, self._capacity(tank) * density
            if fills[tank].free_surface == "greatest":
                liquid = Liquid(shape, 0.5, per_share / 2)
                greatest = density * tank.permeability * greatest_inertia(shape)
                allowance = max(greatest - _moment(liquid), 0.0)
            elif _ROUNDING <= share < NOMINALLY_FULL - _ROUNDING:
                liquid = Liquid(shape, share, mass)
            elif share >= _ROUNDING and tank.use == "cargo":
                liquid = Liquid(shape, NOMINALLY_FULL, NOMINALLY_FULL * per_share, _CARGO_HEEL)
            is_actual = liquid is not None and liquid.share == share
            moment = mass * level.inertia[0, index, 0] if is_actual else _moment(liquid) if liquid else 0.0
            found.append(
                Filling(
                    tank=tank,
                    shape=shape,
                    share=share,
                    density=density,
                    mass=mass,
                    cog=(x, y, z),
                    level=float(level.levels[0, index]),
                    liquid=liquid,
                    free_surface_moment=float(moment),
                    allowance=allowance,
                )
            )
        return tuple(found)

    @property
    def body(self) -> Body:
        fillings, hull = self.fillings, self.vessel.hull
        mass, cog = self._total(fillings)
        parts = {space: space.buoyant_part(hull) for space in self.all_flooded}
        return Body(
            self.vessel.buoyant_hull,
            mass,
            cog,
            self.water_density,
            tuple(filling.liquid for filling in fillings if filling.liquid),
            tuple(Space(part, space.permeability) for space, part in parts.items() if part is not None),
            sum(filling.allowance for filling in fillings) / mass,
        )

    @property
    def mass_and_cog(self) -> tuple[float, Point]:
        return self._total(self.fillings)

    def _total(self, fillings: tuple[Filling, ...]) -> tuple[float, Point]:
        items: list[Weight | Filling] = [*self.all_weights, *fillings]
        masses = np.array([item.mass for item in items])
        if (masses < 0).any() and masses.sum() <= _ROUNDING * np.abs(masses).sum():
            deducted = -masses[masses < 0].sum() / 1e3
            cause = (
                f"`{self.label}` has nothing left: its deductions come to {deducted:.6g} t, and its other weights to "
                f"{masses[masses > 0].sum() / 1e3:.6g} t"
            )
            raise UnavailableError(Missing(cause, undecided=True))
        if masses.sum() <= 0:
            raise UnavailableError(Missing(f"`{self.label}` weighs nothing: give it or its vessel a `weight`"))
        x, y, z = (masses / masses.sum() @ np.array([item.cog for item in items])).tolist()
        return float(masses.sum()), (x, y, z)
