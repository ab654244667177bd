"""`nonlinear_roll`: roll in regular beam waves, on the vessel's own GZ curve."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, SolverError
from solvers.hydrostatics import stability
from solvers.hydrostatics.equilibrium import Equilibrium
from solvers.hydrostatics.stability import Side
from solvers.motions.rolling import Excitation, Rolled, Roller, rolled
from solvers.numerics.curves import Curve
from solvers.waves.design import wavelength
from solvers.waves.spectra import Regular
from spec_engine.analyses.base import figures, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series
from spec_engine.analyses.plans import Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, BOOLEAN, CurveOf, Measure
from spec_engine.language.values import Missing
from spec_engine.marine.environment.environment import PERIOD, Environment
from spec_engine.marine.environment.wave_limits import too_steep
from spec_engine.marine.stability.floating_base import FloatingBase
from spec_engine.marine.stability.floating_plan import no_openings, places
from spec_engine.model.fields import Fault, defaulted, model, optional, reference, required

_TIME = Measure("s")
_OF_THE_ROLL = ("capsizes", "amplitude", "max_roll", "max_relative_roll", "roll")


@frozen(kw_only=True)
class RollResults:
    natural_period: float = result(_TIME, "Natural period of small rolls")
    heel: float = result(ANGLE, "Heel at rest")
    capsizes: bool = result(BOOLEAN, "Whether it capsizes")
    floods: bool | Missing = result(BOOLEAN, "Whether it rolls to a flooding angle")
    amplitude: float = result(ANGLE, "Steady amplitude, or 180° if it capsizes")
    max_roll: float = result(ANGLE, "Greatest angle from the vertical, likewise")
    max_relative_roll: float = result(ANGLE, "Greatest angle to the water's surface, likewise")
    roll: Curve = result(CurveOf(_TIME, ANGLE), "The angle from the vertical, against time")


def roller_of(
    sides: tuple[Side, ...],
    rest: Equilibrium,
    weight: float,
    inertia: float | None,
    period: float | None,
    damping: tuple[float, float],
) -> Roller:
    gz = sides[0].gz.reversed() if sides[0].is_port else sides[0].gz
    port, starboard = (sides[0], sides[-1]) if sides[0].is_port else (sides[-1], sides[0])
    heel = rest.particulars.heel
    if (slope := float(gz.slope(heel))) <= 0:
        raise SolverError("the GZ curve has no slope at rest, so there is no natural period")
    stiffness = weight / inertia if inertia else (2 * np.pi / (period or np.nan)) ** 2 / slope
    # With a list, the range on the high side may end before upright is reached, so it is found from the rest position.
    ends = [
        next(
            (at for at, rising in curve.crossings(0, start + 1e-6, curve.domain[1]) if not rising and at > 1e-6),
            curve.domain[1],
        )
        for curve, start in ((gz.reversed(), -heel), (gz, heel))
    ]
    return Roller(
        gz=gz,
        stiffness=stiffness,
        rest=heel,
        frequency=np.sqrt(stiffness * slope),
        damping_ratio=damping[0],
        quadratic=damping[1],
        limits=(-max(ends[0], port.vanishing_angle), max(ends[1], starboard.vanishing_angle)),
    )


def roll_in(
    roller: Roller, wave: Regular | None, slope: float, moment_over_weight: float, start: float | None
) -> Rolled:
    frequency = wave.frequency if wave else roller.frequency
    waves = Excitation(frequency=frequency, slope=slope, push=moment_over_weight * roller.stiffness)
    return rolled(roller, waves, roller.rest if start is None else start)


@model
class NonlinearRoll(FloatingBase):
    """Roll in regular beam waves. With no waves, it is a free decay from `start_angle`."""

    keyword = "nonlinear_roll"
    title = "Nonlinear roll"
    method = (
        "The angle to the wave's slope is stepped through time on the whole calm-water GZ curve, with linear and "
        "quadratic damping, while the waves grow over four periods. Eight large starts look for a second steady roll, "
        "and the larger counts. The method holds for waves long beside the breadth. It leaves out sway, heave, wind, "
        "water on deck and parametric roll."
    )
    results = RollResults

    environment: Environment = required(reference(Environment), "Regular waves at a heading of 90° or 270°.")
    natural_period: float | None = optional(PERIOD, "That of small rolls about the position of rest.")
    inertia: float | None = optional(Measure("t*m^2", above=0), "In its place: the inertia, with the added inertia.")
    damping_ratio: float = required(Measure("%", least=0, below=1), "Linear damping, as a share of critical.")
    quadratic_decay: float = defaulted(Measure("1/rad", least=0, most=50), "Quadratic damping over the inertia.", 0.0)
    slope_factor: float = defaulted(Measure("", above=0, most=2), "The effective wave slope over the true one.", 1.0)
    wave_moment: float | None = optional(
        Measure("kN*m/m", above=0), "In place of the slope: the moment for each metre of wave amplitude."
    )
    start_angle: float | None = optional(ANGLE, "The heel from which it is let go, if not that of rest.")

    def faults(self) -> Iterator[Fault]:
        if (self.natural_period is None) == (self.inertia is None):
            yield Fault("inertia", "this needs either `natural_period` or `inertia`", "give one of the two")
        if self.wave_moment and self.is_written("slope_factor"):
            yield Fault("slope_factor", "`wave_moment` takes the place of the slope", "leave one out")
        yield from self.environment.one_sea_faults(self.keyword)
        if any(not isinstance(one, Regular) or abs(np.cos(one.heading)) > 1e-6 for one in self.environment.sea):
            advice = "write `waves: regular { …, heading = 90 deg }`"
            yield Fault("environment", "`nonlinear_roll` is for regular beam waves", advice)
        if not self.environment.waves and self.start_angle is None:
            yield Fault("environment", "with no waves and no `start_angle`, nothing makes it roll")

    @property
    def _wave(self) -> Regular | None:
        return next((one for one in self.environment.sea if isinstance(one, Regular)), None)

    @property
    def _wave_slope(self) -> float:
        wave = self._wave
        return 2 * np.pi * wave.amplitude / wavelength(wave.frequency, self.environment.water_depth) if wave else 0.0

    def plan(self) -> dict[str, Node]:
        nodes, loading, wave = self.floating_nodes(0.0), self.loading, self._wave
        openings = places(tuple(one for one in loading.vessel.openings if one.kind == "unprotected"))
        sides = Node.of(stability.sides_about, loading.body, 0.0, self.deck_edge(), openings)
        weight, damping = GRAVITY * loading.mass_and_cog[0], (self.damping_ratio, self.quadratic_decay)
        roller = Node.of(roller_of, sides, nodes["equilibrium"], weight, self.inertia, self.natural_period, damping)
        moment = (self.wave_moment or 0) * (wave.amplitude if wave else 0)
        slope = 0.0 if self.wave_moment else self.slope_factor * self._wave_slope
        roll = Node.of(roll_in, roller, wave, slope, moment / weight, self.start_angle)
        return nodes | {"sides": sides, "roller": roller, "roll": roll}

    def conclude(self, outputs: Solved) -> RollResults:
        roll, roller, sides = outputs["roll"], outputs["roller"], outputs["sides"]
        # The part of the wave's slope that the equation does not see has no known phase, so it is added.
        unseen = self._wave_slope * (1 if self.wave_moment else max(0, 1 - self.slope_factor))
        to_water = np.add(roll.greatest_relative, unseen)
        angles = (roll.amplitude, roll.greatest, to_water.max())
        amplitude, greatest, relative = (np.pi,) * 3 if roll.capsizes else angles
        floods = roll.capsizes or any(
            (to_water[int(not side.is_port)] if len(sides) > 1 else relative) >= side.flooding_angle for side in sides
        )
        has_opening = any(one.kind == "unprotected" for one in self.loading.vessel.openings)
        return RollResults(
            natural_period=2 * np.pi / roller.frequency,
            heel=roller.rest,
            capsizes=roll.capsizes,
            floods=bool(floods) if floods or has_opening else no_openings(self.loading.vessel),
            amplitude=amplitude,
            max_roll=greatest,
            max_relative_roll=relative,
            roll=Curve.straight(*roll.history.T),
        )

    def warnings(self, results: RollResults, outputs: Solved) -> Iterator[str]:
        roll: Rolled = outputs["roll"]
        yield from self.position_warnings(self.floating_results(outputs), outputs)
        yield from self.environment.unused("current")
        if wave := self._wave:
            yield from too_steep(wave, self.environment.water_depth)
            breadth = np.ptp(self.loading.vessel.hull.bounds[:, 1])
            if not self.wave_moment and wavelength(wave.frequency, self.environment.water_depth) < 4 * breadth:
                yield "The waves are under four breadths long, so their slope overstates the roll. Give `wave_moment`."
        if roll.capsizes:
            yield f"The vessel capsizes after {roll.history[-1, 0]:.0f} s."
            return
        if roll.amplitude > 1.1 * roll.amplitude_from_start:
            yield (
                f"Two steady rolls exist: {np.degrees(roll.amplitude_from_start):.1f}° from this start, and "
                f"{np.degrees(roll.amplitude):.1f}° after a large disturbance. The results are for the larger."
            )

    def reservations(self, results: RollResults, outputs: Solved) -> Iterator[Doubt]:
        yield from self.floating_doubts(self.floating_results(outputs), outputs)
        if results.capsizes:
            return
        for message in self.environment.unused("wind", "forces"):
            advice = "Put the steady heel into the loading, and give this analysis an environment of waves alone."
            yield Doubt("left_out", message, advice, through=(*_OF_THE_ROLL, "floods"))
        if results.floods is True:
            message = "The vessel rolls an unprotected opening under water, and flooding through it is not modelled."
            yield Doubt("opening_under_water", message, through=_OF_THE_ROLL)
        if not outputs["roll"].is_settled:
            message = "The roll does not settle into one cycle, so a longer run or another start may give more."
            advice = "Give the vessel all its damping, or try other values of `start_angle`."
            yield Doubt("outside_range", message, advice, through=(*_OF_THE_ROLL, "floods"))

    def exhibits(self, results: RollResults, outputs: Solved) -> Iterator[Exhibit]:
        roll, roller = outputs["roll"], outputs["roller"]
        yield Figures("Roll", figures(results)[:-1])
        history = [Series("", results.roll.outline(*results.roll.domain))]
        yield Plot("Roll from the given start", Axis("Time", "s"), Axis("Roll", "deg"), history)
        if wave := self._wave:
            series = [
                Series("From rest", roll.resonance),
                Series("These waves", np.array([[wave.frequency, 0]]), "upright"),
            ]
            title = f"Steady roll in waves of the same {'moment' if self.wave_moment else 'slope'}; a gap is a capsize"
            yield Plot(title, Axis("Wave frequency", "rad/s"), Axis("Amplitude", "deg"), series)
        yield Plot(
            "Righting lever", Axis("Heel", "deg"), Axis("GZ", "m"), [Series("", roller.gz.outline(*roller.limits))]
        )
