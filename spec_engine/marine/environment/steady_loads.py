"""An environment's wind, current and other steady loads."""

from collections.abc import Iterator

from solvers.common import Point
from solvers.waves.currents import Stream
from spec_engine.language.kinds import ANGLE, POINT, POSITIVE_LENGTH, Measure, TupleOf, Words
from spec_engine.language.table_kinds import Columns
from spec_engine.model.fields import Fault, Model, defaulted, model, optional, required

SPEED = Measure("m/s", least=0)
AIR_DENSITY = 1.225
WIND_SHEAR = 0.12


@model
class Wind(Model):
    """The wind on a moored vessel."""

    keyword = "wind"
    named = False

    speed: float = required(SPEED, "The one-hour mean, 10 m above the water.")
    heading: float = required(ANGLE, "Where it blows to, anticlockwise from +x: 180° is a head wind.")
    density: float = defaulted(Measure("kg/m^3", above=0), "That of the air.", AIR_DENSITY)
    shear: float = defaulted(
        Measure("", least=0, most=0.5), "The power of the height with which speed grows above 10 m.", WIND_SHEAR
    )
    gusts: str = defaulted(Words(("npd", "none")), 'The gust spectrum. With "none", give a one-minute speed.', "npd")


@model
class Current(Model):
    """A current. A moored or moving vessel feels `speed` at every depth; structures and risers feel its profile."""

    keyword = "current"
    named = False

    speed: float = required(SPEED, "Its greatest speed, which as a rule is at the surface.")
    heading: float = required(ANGLE, "Where it flows to, anticlockwise from +x.")
    exponent: float | None = optional(
        Measure("", above=0, most=1), "It falls as this power of the height above the seabed: 1/7 for a tide."
    )
    wind_driven: float | None = optional(SPEED, "A part of `speed` that instead falls evenly with depth.")
    wind_driven_depth: float | None = optional(POSITIVE_LENGTH, "The depth at which that part ends.")
    profile: tuple[tuple[float, ...], ...] | None = optional(
        Columns({"depth": Measure("m", least=0), "share": Measure("", least=0, most=1)}),
        "In place of those: the share of `speed` at each depth. The first and last rows hold beyond them.",
    )

    def faults(self) -> Iterator[Fault]:
        if (self.wind_driven is None) != (self.wind_driven_depth is None):
            yield Fault("wind_driven", "`wind_driven` and `wind_driven_depth` go together", "give both")
        if (self.wind_driven or 0) > self.speed:
            yield Fault("wind_driven", "this is a part of `speed`, and cannot be more than it")
        if self.profile and (self.exponent or self.wind_driven):
            yield Fault("profile", "a `profile` takes the place of `exponent` and `wind_driven`", "leave those out")
        if self.profile:
            depths, _ = self.profile
            if not depths or len(set(depths)) < len(depths):
                yield Fault("profile", "a profile needs one row for each depth")

    @property
    def stream(self) -> Stream:
        """The current as the solvers take it."""
        shares_by_depth = sorted(zip(*self.profile, strict=True)) if self.profile else [(0.0, 1.0)]
        return Stream(
            speed=self.speed,
            heading=self.heading,
            exponent=self.exponent or 0.0,
            wind_driven=self.wind_driven or 0.0,
            wind_driven_depth=self.wind_driven_depth or 1.0,
            shares=tuple(shares_by_depth),
        )


@model
class Force(Model):
    """A steady load on a moored vessel or a structure, such as a rotor's thrust."""

    keyword = "force"
    named = False

    value: Point = required(TupleOf(Measure("kN"), ("x", "y", "z")), "In earth axes.")
    at: Point = required(POINT, "Where it acts, in vessel axes; on a structure, in earth axes.")
