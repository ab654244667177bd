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
from spec_engine.marine.seakeeping.wave_plan import MOTION, is_rotation
from spec_engine.marine.vessel.matrices import DAMPING_UNITS, MASS_UNITS, STIFFNESS_UNITS, Units, unit_of
from spec_engine.model.fields import Fault, defaulted, model, optional, required

_FEWEST_SAMPLES, _SCATTERED, _UNEVEN, _FARTHEST = 30, 0.2, 0.1, 1.5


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
class DecayTest(Analysis):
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
    def _size_unit(self) -> str:
        return "deg" if is_rotation(self.motion) else "m"

    def faults(self) -> Iterator[Fault]:
        if len(self.values) != len(self.times):
            yield Fault("values", f"there are {len(self.values)} values, but {len(self.times)} times")
        elif not all(same_kind(value, Quantity.of(1, self._size_unit)) for value in self.values):
            yield Fault("values", f"a record of {self.motion} needs {Measure(self._size_unit).noun} in each row")
        if len(back := np.flatnonzero(np.diff(self.times) <= 0)):
            yield Fault("times", f"the times must rise, but item {back[0] + 2} does not")
        if self.stiffness and self.inertia:
            yield Fault("inertia", "the period fixes the one from the other", "give `stiffness` or `inertia`")
        for name, units in (("stiffness", STIFFNESS_UNITS), ("inertia", MASS_UNITS), ("wave_damping", DAMPING_UNITS)):
            given, unit = getattr(self, name), self._unit(units)
            if given and not (
                same_kind(given, Quantity.of(1, unit))
                and (given.value > 0 or (name == "wave_damping" and not given.value))
            ):
                yield Fault(name, f"for {self.motion}, `{name}` must be above zero and in a unit such as {unit}")

    def _record(self) -> tuple[Array, Array]:
        values = np.array([value.value for value in self.values]) * (1 if is_rotation(self.motion) else self.scale)
        return np.sqrt(self.scale) * np.array(self.times), values

    def plan(self) -> dict[str, Node]:
        return {"decay": Node.of(decay.analysed, *self._record())}

    def conclude(self, outputs: Solved) -> DecayResults:
        found: decay.Decay = outputs["decay"]
        frequency, rotates, unit = 2 * np.pi / found.natural_period, is_rotation(self.motion), self._unit(DAMPING_UNITS)
        inertia = self.inertia.value if self.inertia else self.stiffness and self.stiffness.value / frequency**2

        def times_inertia(value: float, unit: str, less: float = 0.0) -> Quantity | Missing:
            if not inertia:
                return Missing(f"`{self.label}` has no `stiffness` or `inertia`", Quantity.of(np.nan, unit))
            return Quantity.of(max(value * inertia - less, 0), unit)

        def damping(amplitude: Quantity) -> Quantity | Missing:
            if not same_kind(amplitude, Quantity.of(1, self._size_unit)) or amplitude.value < 0:
                raise SolverError(f"the amplitude must be {Measure(self._size_unit).noun}, and not negative")
            if amplitude.value > _FARTHEST * np.abs(np.diff(found.extremes[:, 1])).max() / 2:
                raise SolverError("the test did not come near this amplitude")
            ratio = float(found.equivalent_ratio(amplitude.value))
            return times_inertia(2 * ratio * frequency, unit, self.wave_damping.value if self.wave_damping else 0)

        return DecayResults(
            period=found.period,
            natural_period=found.natural_period,
            damping_ratio=found.damping_ratio,
            quadratic_decay=Quantity.of(found.quadratic, "1/rad" if rotates else "1/m"),
            linear_damping=times_inertia(2 * found.damping_ratio * frequency, unit),
            quadratic_damping=times_inertia(found.quadratic, "kN*m*s^2/rad^2" if rotates else "kN*s^2/m^2"),
            cycles=(len(found.extremes) - 1) / 2,
            scatter=found.scatter,
            damping=damping,
        )

    def warnings(self, results: DecayResults, outputs: Solved) -> Iterator[str]:
        if not self.wave_damping and (self.stiffness or self.inertia):
            yield "The damping includes that of the waves. Give `wave_damping` before you add it to a loading."

    def reservations(self, results: DecayResults, outputs: Solved) -> Iterator[Doubt]:
        advice = "Repeat the test, or keep only the clean part of its record."
        if results.scatter > _SCATTERED:
            message = "The damping is scattered. The record may be noisy, or hold another motion or reflected waves."
            yield Doubt("outside_range", message, advice)
        if (change := outputs["decay"].period_change) > _UNEVEN:
            yield Doubt("outside_range", f"The period varies by {100 * change:.0f} % through the record.", advice)
        if not self.wave_damping and (self.stiffness or self.inertia):
            message = "With no `wave_damping`, a loading that is given this `damping` counts that of the waves twice."
            yield Doubt("left_out", message, "Give `wave_damping`, which may be zero.", through=("damping",))

    def exhibits(self, results: DecayResults, outputs: Solved) -> Iterator[Exhibit]:
        found: decay.Decay = outputs["decay"]
        yield Figures("At full scale", [line for line in figures(results)[:-1] if not isinstance(line[1], Missing)])
        record = np.column_stack(self._record())
        series = [Series("Record", record[:: 1 + len(record) // 3000]), Series("Extremes", found.extremes, "points")]
        yield Plot("The record, at full scale", Axis("Time", "s"), Axis(self.motion.title(), self._size_unit), series)
        ends = np.array([0, 1.1 * found.ratios[:, 0].max()])
        series = [
            Series("Fitted", np.column_stack([ends, found.equivalent_ratio(ends)])),
            Series("Each half cycle", found.ratios, "points"),
            Series("", np.column_stack([ends, 0 * ends]), "thin"),
        ]
        yield Plot(
            "Damping against amplitude", Axis("Amplitude", self._size_unit), Axis("Share of critical", "%"), series
        )
