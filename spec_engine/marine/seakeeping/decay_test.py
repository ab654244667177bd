"""`decay_test`: period and damping from a record of free decay."""

from collections.abc import Callable, Iterator

import numpy as np
from attrs import frozen

from solvers.common import Array, SolverError
from solvers.motions import decay
from spec_engine.analyses.base import Analysis, figures, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import ANYTHING, NUMBER, ListOf, Measure
from spec_engine.language.operators import same_kind
from spec_engine.language.values import Missing, Quantity
from spec_engine.marine.seakeeping.motion_kinds import MOTION, is_rotation
from spec_engine.marine.vessel.matrices import DAMPING_UNITS, MASS_UNITS, STIFFNESS_UNITS, Units, unit_of
from spec_engine.model.fields import Fault, defaulted, model, optional, required

_FEWEST_SAMPLES = 30
# Beyond these shares, the record is not that of one clean decay.
_MOST_SCATTER = 0.2
_MOST_PERIOD_CHANGE = 0.1
_FARTHEST_EXTRAPOLATION = 1.5
"""The greatest amplitude for which a damping is given, over the greatest in the record."""
_MOST_POINTS_DRAWN = 3000

DecayPlan = Node[decay.Decay]


@frozen(kw_only=True)
class DecayResults:
    period: float = result(Measure("s"), "Period of the decay")
    natural_period: float = result(Measure("s"), "Natural period, with no damping")
    damping_ratio: float = result(Measure("%"), "Linear damping, as a share of critical")
    quadratic_decay: Quantity = result(ANYTHING, "Quadratic damping over the inertia")
    linear_damping: Quantity | Missing = result(ANYTHING, "Linear damping")
    quadratic_damping: Quantity | Missing = result(ANYTHING, "Quadratic damping")
    cycles: float = result(NUMBER, "Cycles used")
    scatter: float = result(Measure("%"), "Scatter of the damping about its fitted line")
    damping: Callable[[Quantity], Quantity | Missing] = result(
        FunctionOf((Parameter("amplitude", QUANTITY),), lambda: ANYTHING),
        "The linear damping that takes the same energy at an amplitude, less `wave_damping`: for a loading's `damping`",
    )


@model
class DecayTest(Analysis[DecayPlan]):
    """A record of one motion dying away. The record is at model scale, and all else at full scale."""

    keyword = "decay_test"
    title = "Decay test"
    method = (
        "Each extreme is found by a local fit, and the loss from one swing to the next gives a damping ratio. A "
        "straight line through those against amplitude gives the linear and the quadratic damping. Times grow with "
        "the root of the scale, by Froude's law, which makes no correction for the greater friction on a model. The "
        "method holds for one lightly damped motion with a steady period."
    )
    results = DecayResults

    motion: str = required(MOTION.kind, "The motion that was recorded.")
    times: tuple[float, ...] = required(ListOf(Measure("s"), _FEWEST_SAMPLES), "The record's times, as `record.time`.")
    values: tuple[Quantity, ...] = required(ListOf(QUANTITY), "Its angles or displacements.")
    scale: float = defaulted(Measure("", least=1), "The full-size length over the model's.", 1.0)
    stiffness: Quantity | None = optional(QUANTITY, "That of the motion, such as weight times GM for each radian.")
    inertia: Quantity | None = optional(QUANTITY, "In its place: the inertia, with the added inertia.")
    wave_damping: Quantity | None = optional(
        QUANTITY, "The part that `wave_loads` gives, so that it is not added twice."
    )

    def _unit(self, units: Units) -> str:
        return unit_of(units, self.motion, self.motion)

    @property
    def _amplitude_unit(self) -> str:
        return "deg" if is_rotation(self.motion) else "m"

    def faults(self) -> Iterator[Fault]:
        if len(self.values) != len(self.times):
            yield Fault("values", f"there are {len(self.values)} values, but {len(self.times)} times")
        elif not all(same_kind(value, Quantity.of(1, self._amplitude_unit)) for value in self.values):
            yield Fault("values", f"a record of {self.motion} needs {Measure(self._amplitude_unit).noun} in each row")
        backward_steps = np.flatnonzero(np.diff(self.times) <= 0)
        if len(backward_steps):
            yield Fault("times", f"the times must rise, but item {backward_steps[0] + 2} does not")
        if self.stiffness and self.inertia:
            yield Fault("inertia", "the period fixes the one from the other", "give `stiffness` or `inertia`")
        for name, units in (("stiffness", STIFFNESS_UNITS), ("inertia", MASS_UNITS), ("wave_damping", DAMPING_UNITS)):
            given: Quantity | None = getattr(self, name)
            unit = self._unit(units)
            if not given:
                continue
            may_be_zero = name == "wave_damping"
            is_in_range = given.value >= 0 if may_be_zero else given.value > 0
            if not (same_kind(given, Quantity.of(1, unit)) and is_in_range):
                yield Fault(name, f"for {self.motion}, `{name}` must be above zero and in a unit such as {unit}")

    def _full_scale_record(self) -> tuple[Array, Array]:
        """The times and the values, scaled by Froude's law."""
        values = np.array([value.value for value in self.values])
        if not is_rotation(self.motion):
            values = values * self.scale
        return np.sqrt(self.scale) * np.array(self.times), values

    def plan(self) -> DecayPlan:
        times, values = self._full_scale_record()
        return Node.of(decay.analysed, times, values)

    def _inertia_at(self, natural_frequency: float) -> float | None:
        if self.inertia:
            return self.inertia.value
        if self.stiffness:
            return self.stiffness.value / natural_frequency**2
        return None

    def conclude(self, solved: Solved[DecayPlan]) -> DecayResults:
        fit = solved[solved.plan]
        frequency = 2 * np.pi / fit.natural_period
        rotates = is_rotation(self.motion)
        damping_unit = self._unit(DAMPING_UNITS)
        inertia = self._inertia_at(frequency)

        def times_inertia(value: float, unit: str, less: float = 0.0) -> Quantity | Missing:
            if not inertia:
                return Missing(f"`{self.label}` has no `stiffness` or `inertia`", Quantity.of(np.nan, unit))
            return Quantity.of(max(value * inertia - less, 0), unit)

        def damping(amplitude: Quantity) -> Quantity | Missing:
            if not same_kind(amplitude, Quantity.of(1, self._amplitude_unit)) or amplitude.value < 0:
                raise SolverError(f"the amplitude must be {Measure(self._amplitude_unit).noun}, and not negative")
            widest_swing = np.abs(np.diff(fit.extremes[:, 1])).max()
            if amplitude.value > _FARTHEST_EXTRAPOLATION * widest_swing / 2:
                raise SolverError("the test did not come near this amplitude")
            ratio = float(fit.equivalent_ratio(amplitude.value))
            wave_damping = self.wave_damping.value if self.wave_damping else 0
            return times_inertia(2 * ratio * frequency, damping_unit, less=wave_damping)

        return DecayResults(
            period=fit.period,
            natural_period=fit.natural_period,
            damping_ratio=fit.damping_ratio,
            quadratic_decay=Quantity.of(fit.quadratic, "1/rad" if rotates else "1/m"),
            linear_damping=times_inertia(2 * fit.damping_ratio * frequency, damping_unit),
            quadratic_damping=times_inertia(fit.quadratic, "kN*m*s^2/rad^2" if rotates else "kN*s^2/m^2"),
            cycles=(len(fit.extremes) - 1) / 2,
            scatter=fit.scatter,
            damping=damping,
        )

    @property
    def _includes_wave_damping(self) -> bool:
        return not self.wave_damping and bool(self.stiffness or self.inertia)

    def warnings(self, results: DecayResults, solved: Solved[DecayPlan]) -> Iterator[str]:
        if self._includes_wave_damping:
            yield "The damping includes that of the waves. Give `wave_damping` before you add it to a loading."

    def reservations(self, results: DecayResults, solved: Solved[DecayPlan]) -> Iterator[Doubt]:
        advice = "Repeat the test, or keep only the clean part of its record."
        if results.scatter > _MOST_SCATTER:
            message = "The damping is scattered. The record may be noisy, or hold another motion or reflected waves."
            yield Doubt("outside_range", message, advice)
        change = solved[solved.plan].period_change
        if change > _MOST_PERIOD_CHANGE:
            yield Doubt("outside_range", f"The period varies by {100 * change:.0f} % through the record.", advice)
        if self._includes_wave_damping:
            message = "With no `wave_damping`, a loading that is given this `damping` counts that of the waves twice."
            yield Doubt("left_out", message, "Give `wave_damping`, which may be zero.", through=("damping",))

    def exhibits(self, results: DecayResults, solved: Solved[DecayPlan]) -> Iterator[Exhibit]:
        fit = solved[solved.plan]
        lines = figures(results)[:-1]  # The last result is a function.
        yield Figures("At full scale", [(title, value) for title, value in lines if not isinstance(value, Missing)])
        yield self._record_plot(fit)
        yield self._damping_plot(fit)

    def _record_plot(self, fit: decay.Decay) -> Plot:
        record = np.column_stack(self._full_scale_record())
        stride = 1 + len(record) // _MOST_POINTS_DRAWN
        series = [Series("Record", record[::stride]), Series("Extremes", fit.extremes, "points")]
        motion_axis = Axis(self.motion.title(), self._amplitude_unit)
        return Plot("The record, at full scale", Axis("Time", "s"), motion_axis, series)

    def _damping_plot(self, fit: decay.Decay) -> Plot:
        ends = np.array([0, 1.1 * fit.ratios[:, 0].max()])
        series = [
            Series("Fitted", np.column_stack([ends, fit.equivalent_ratio(ends)])),
            Series("Each half cycle", fit.ratios, "points"),
            Series("", np.column_stack([ends, 0 * ends]), "thin"),
        ]
        amplitude_axis = Axis("Amplitude", self._amplitude_unit)
        return Plot("Damping against amplitude", amplitude_axis, Axis("Share of critical", "%"), series)
