"""`nonlinear_roll`: roll in regular beam waves, on the vessel's own GZ curve."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, SolverError
from solvers.hydrostatics import stability
from solvers.hydrostatics.equilibrium import Equilibrium
from solvers.hydrostatics.stability import Side
from solvers.motions.rolling import Excitation, Rolled, Roller, rolled
from solvers.numerics.curves import Curve
from solvers.waves.design import wavelength
from solvers.waves.spectra import Regular, Waves
from spec_engine.analyses.base import figures, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, BOOLEAN, CurveOf, Measure
from spec_engine.language.values import Missing
from spec_engine.marine.environment.environment import PERIOD, Environment
from spec_engine.marine.environment.wave_limits import too_steep
from spec_engine.marine.stability.floating_plan import (
    FloatingPlan,
    LoadingAnalysis,
    deck_edge_of,
    floating_doubts,
    floating_results,
    no_openings,
    places,
    plan_floating,
    position_warnings,
)
from spec_engine.marine.vessel.vessel import Opening
from spec_engine.model.fields import Fault, defaulted, model, optional, reference, required

_TIME = Measure("s")
_OF_THE_ROLL = ("capsizes", "amplitude", "max_roll", "max_relative_roll", "roll")
_ANGLE_NOISE = 1e-6
_SHORTEST_WAVE = 4
"""In breadths. The slope of a shorter wave changes too much across the hull to stand for its moment."""
_DISTINCT_ROLL = 1.1
"""A steady roll that is this many times another is a second solution, and not the same one found again."""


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


@frozen(kw_only=True)
class RollPlan(Plan):
    floating: FloatingPlan
    sides: Node[tuple[Side, ...]]
    roller: Node[Roller]
    roll: Node[Rolled]


def roller_of(
    sides: tuple[Side, ...],
    rest: Equilibrium,
    weight: float,
    inertia: float | None,
    period: float | None,
    damping_ratio: float,
    quadratic_decay: float,
) -> Roller:
    """The terms of the equation of roll, from the GZ curve and either the inertia or the natural period."""
    if sides[0].is_port:
        gz = sides[0].gz.reversed()
        port = sides[0]
        starboard = sides[-1]
    else:
        gz = sides[0].gz
        port = sides[-1]
        starboard = sides[0]
    heel = rest.particulars.heel
    gz_slope = float(gz.slope(heel))
    if gz_slope <= 0:
        raise SolverError("the GZ curve has no slope at rest, so there is no natural period")
    stiffness = weight / inertia if inertia else (2 * np.pi / (period or np.nan)) ** 2 / gz_slope
    # With a list, the range on the high side may end before upright is reached, so it is found from the rest position.
    port_limit = max(_end_of_range(gz.reversed(), -heel), port.vanishing_angle)
    starboard_limit = max(_end_of_range(gz, heel), starboard.vanishing_angle)
    return Roller(
        gz=gz,
        stiffness=stiffness,
        rest=heel,
        frequency=np.sqrt(stiffness * gz_slope),
        damping_ratio=damping_ratio,
        quadratic=quadratic_decay,
        limits=(-port_limit, starboard_limit),
    )


def _end_of_range(gz: Curve, rest: float) -> float:
    """The first heel beyond both `rest` and upright at which GZ falls through zero, or else the curve's end."""
    last = gz.domain[1]
    for heel, is_rising in gz.crossings(0, rest + _ANGLE_NOISE, last):
        if not is_rising and heel > _ANGLE_NOISE:
            return heel
    return last


def roll_in(
    roller: Roller, wave: Regular | None, slope: float, moment_over_weight: float, start: float | None
) -> Rolled:
    """The roll from a start, or from rest, under a wave's effective slope or its moment."""
    frequency = wave.frequency if wave else roller.frequency
    excitation = Excitation(frequency=frequency, slope=slope, push=moment_over_weight * roller.stiffness)
    return rolled(roller, excitation, roller.rest if start is None else start)


@model
class NonlinearRoll(LoadingAnalysis[RollPlan]):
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
        if not all(_is_regular_and_abeam(waves) for waves in self.environment.sea):
            advice = "write `waves: regular { …, heading = 90 deg }`"
            yield Fault("environment", "`nonlinear_roll` is for regular beam waves", advice)
        if not self.environment.waves and self.start_angle is None:
            yield Fault("environment", "with no waves and no `start_angle`, nothing makes it roll")

    @property
    def _wave(self) -> Regular | None:
        return next((waves for waves in self.environment.sea if isinstance(waves, Regular)), None)

    @property
    def _wave_slope(self) -> float:
        wave = self._wave
        if not wave:
            return 0.0
        return 2 * np.pi * wave.amplitude / wavelength(wave.frequency, self.environment.water_depth)

    @property
    def _unprotected_openings(self) -> tuple[Opening, ...]:
        return tuple(opening for opening in self.loading.vessel.openings if opening.kind == "unprotected")

    def plan(self) -> RollPlan:
        loading = self.loading
        floating = plan_floating(loading)
        wave = self._wave
        openings = places(self._unprotected_openings)
        sides = Node.of(stability.sides_about, loading.body, 0.0, deck_edge_of(loading.vessel), openings)
        weight = GRAVITY * loading.mass_and_cog[0]
        roller = Node.of(
            roller_of,
            sides=sides,
            rest=floating.equilibrium,
            weight=weight,
            damping_ratio=self.damping_ratio,
            quadratic_decay=self.quadratic_decay,
            inertia=self.inertia,
            period=self.natural_period,
        )
        if self.wave_moment:
            moment = self.wave_moment * wave.amplitude if wave else 0.0
            slope = 0.0
        else:
            moment = 0.0
            slope = self.slope_factor * self._wave_slope
        roll = Node.of(roll_in, roller, wave, slope=slope, moment_over_weight=moment / weight, start=self.start_angle)
        return RollPlan(floating=floating, sides=sides, roller=roller, roll=roll)

    def conclude(self, solved: Solved[RollPlan]) -> RollResults:
        roll = solved[solved.plan.roll]
        roller = solved[solved.plan.roller]
        sides = solved[solved.plan.sides]
        # The part of the wave's slope that the equation does not see has no known phase, so it is added.
        unseen_slope = self._wave_slope
        if not self.wave_moment:
            unseen_slope *= max(0, 1 - self.slope_factor)
        to_water = np.add(roll.greatest_relative, unseen_slope)
        floods = roll.capsizes or _reaches_a_flooding_angle(sides, to_water)
        has_opening = bool(self._unprotected_openings)
        return RollResults(
            natural_period=2 * np.pi / roller.frequency,
            heel=roller.rest,
            capsizes=roll.capsizes,
            floods=bool(floods) if floods or has_opening else no_openings(self.loading.vessel),
            amplitude=np.pi if roll.capsizes else roll.amplitude,
            max_roll=np.pi if roll.capsizes else roll.greatest,
            max_relative_roll=np.pi if roll.capsizes else to_water.max(),
            roll=Curve.straight(*roll.history.T),
        )

    def warnings(self, results: RollResults, solved: Solved[RollPlan]) -> Iterator[str]:
        roll = solved[solved.plan.roll]
        floating = solved.plan.floating
        position = floating_results(self.loading, solved[floating.equilibrium], solved[floating.upright])
        yield from position_warnings(self.loading.vessel, position)
        yield from self.environment.unused("current")
        if wave := self._wave:
            yield from too_steep(wave, self.environment.water_depth)
            breadth = np.ptp(self.loading.vessel.hull.bounds[:, 1])
            length = wavelength(wave.frequency, self.environment.water_depth)
            if not self.wave_moment and length < _SHORTEST_WAVE * breadth:
                yield "The waves are under four breadths long, so their slope overstates the roll. Give `wave_moment`."
        if roll.capsizes:
            yield f"The vessel capsizes after {roll.history[-1, 0]:.0f} s."
            return
        if roll.amplitude > _DISTINCT_ROLL * roll.amplitude_from_start:
            yield (
                f"Two steady rolls exist: {np.degrees(roll.amplitude_from_start):.1f}° from this start, and "
                f"{np.degrees(roll.amplitude):.1f}° after a large disturbance. The results are for the larger."
            )

    def reservations(self, results: RollResults, solved: Solved[RollPlan]) -> Iterator[Doubt]:
        yield from floating_doubts(self.loading, solved[solved.plan.floating.equilibrium])
        if results.capsizes:
            return
        for message in self.environment.unused("wind", "forces"):
            advice = "Put the steady heel into the loading, and give this analysis an environment of waves alone."
            yield Doubt("left_out", message, advice, through=(*_OF_THE_ROLL, "floods"))
        if results.floods is True:
            message = "The vessel rolls an unprotected opening under water, and flooding through it is not modelled."
            yield Doubt("opening_under_water", message, through=_OF_THE_ROLL)
        if not solved[solved.plan.roll].is_settled:
            message = "The roll does not settle into one cycle, so a longer run or another start may give more."
            advice = "Give the vessel all its damping, or try other values of `start_angle`."
            yield Doubt("outside_range", message, advice, through=(*_OF_THE_ROLL, "floods"))

    def exhibits(self, results: RollResults, solved: Solved[RollPlan]) -> Iterator[Exhibit]:
        roll = solved[solved.plan.roll]
        roller = solved[solved.plan.roller]
        yield Figures("Roll", figures(results)[:-1])  # The last result is a curve.
        history = [Series("", results.roll.outline(*results.roll.domain))]
        yield Plot("Roll from the given start", Axis("Time", "s"), Axis("Roll", "deg"), history)
        if wave := self._wave:
            series = [
                Series("From rest", roll.resonance),
                Series("These waves", np.array([[wave.frequency, 0]]), "upright"),
            ]
            title = f"Steady roll in waves of the same {'moment' if self.wave_moment else 'slope'}; a gap is a capsize"
            yield Plot(title, Axis("Wave frequency", "rad/s"), Axis("Amplitude", "deg"), series)
        levers = [Series("", roller.gz.outline(*roller.limits))]
        yield Plot("Righting lever", Axis("Heel", "deg"), Axis("GZ", "m"), levers)


def _is_regular_and_abeam(waves: Waves) -> bool:
    return isinstance(waves, Regular) and abs(np.cos(waves.heading)) <= _ANGLE_NOISE


def _reaches_a_flooding_angle(sides: tuple[Side, ...], to_water: Array) -> bool:
    """Whether the greatest angles to the water, to port and to starboard, flood. A lone side stands for both."""
    if len(sides) == 1:
        return to_water.max() >= sides[0].flooding_angle
    to_port, to_starboard = to_water
    return any((to_port if side.is_port else to_starboard) >= side.flooding_angle for side in sides)
