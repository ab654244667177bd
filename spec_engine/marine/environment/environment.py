"""The water and its waves."""

import math
from collections.abc import Iterator

import numpy as np

from solvers.motions.long_term import Climate
from solvers.waves import spectra
from spec_engine.language.diagnostics import InputError
from spec_engine.language.kinds import ANGLE, POSITIVE_LENGTH, Kind, ListOf, Measure
from spec_engine.language.table_kinds import Columns
from spec_engine.language.units import Dimension
from spec_engine.language.values import Quantity, Value
from spec_engine.marine.environment.steady_loads import SPEED, Current, Force, Wind
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, required

PERIOD = Measure("s", above=0)
_HEIGHT = Measure("m", least=0)
_GAMMA = Measure("", least=1, most=20)
_HEADING = "Where the waves travel to, anticlockwise from +x: 180° is head seas."
_SPREADING = "The n of a cosⁿ spread over ±90°. Crests are long if it is left out."
_STORM = 3 * 3600.0  # seconds
_TIME = Dimension(time=1)
_ANGULAR_FREQUENCY = Dimension(angle=1, time=-1)


class _WaveFrequency(Kind):
    @property
    def noun(self) -> str:
        return "a frequency or a period"

    def example(self) -> Value:
        return Quantity.of(math.nan, "rad/s")

    def admit(self, value: Value, subject: str) -> Value:
        if isinstance(value, Quantity):
            if value.dimension in (_TIME, _ANGULAR_FREQUENCY):
                return Measure(value.shown_unit.text, above=0).admit(value, subject)
            if value.dimension == Dimension(time=-1):
                message = f"{subject} is in 1/s, which could mean Hz or rad/s"
                raise InputError(message, "write Hz or rad/s, or multiply by `1 rad`")
        raise self.refusal(value, subject, "write it in rad/s, Hz or s")

    def to_plain(self, value: Quantity) -> float:
        """The frequency in rad/s."""
        return 2 * math.pi / value.value if value.dimension == _TIME else value.value


WAVE_FREQUENCY = _WaveFrequency()
SPECTRUM = Columns({"frequency": Measure("Hz", least=0), "density": Measure("m^2/Hz", least=0)})


@model
class Waves(Model):
    """A system of waves, written `waves: TYPE { … }`. Several add up."""

    keyword = "waves"
    named = False


@model
class SeaState(Waves):
    heading: float = required(ANGLE, _HEADING)
    duration: float = defaulted(Measure("h", above=0), "How long it lasts, for the most probable maximum.", _STORM)

    @property
    def waves(self) -> spectra.Waves:
        """The sea state as the solvers take it."""
        raise NotImplementedError


@model
class PiersonMoskowitz(SeaState):
    """A fully developed sea."""

    variant = "pierson_moskowitz"

    hs: float = required(_HEIGHT, "Significant wave height.")
    tp: float | None = optional(PERIOD, "Peak period.")
    tz: float | None = optional(PERIOD, "Mean zero-crossing period, in place of `tp`.")
    spreading: float | None = optional(Measure("", above=0), _SPREADING)

    def peak_factor(self) -> float:
        return 1.0

    @property
    def waves(self) -> spectra.Waves:
        tp = self.tp
        if tp is None:
            tz = self.tz or math.nan  # with neither, the block has a fault
            tp = tz / spectra.period_ratio("tz", self.peak_factor())
        return spectra.jonswap(self.hs, tp, self.peak_factor(), self.heading, self.spreading)

    def faults(self) -> Iterator[Fault]:
        if (self.tp is None) == (self.tz is None):
            yield Fault("tz", "these waves need either `tp` or `tz`", "give one of the two")


@model
class Jonswap(PiersonMoskowitz):
    """A sea with a sharper peak than Pierson and Moskowitz's."""

    variant = "jonswap"

    gamma: float = defaulted(_GAMMA, "The peak enhancement factor.", 3.3)

    def peak_factor(self) -> float:
        return self.gamma


@model
class RegularWaves(SeaState):
    """Waves of one height and period."""

    variant = "regular"

    height: float | None = optional(_HEIGHT, "From trough to crest.")
    amplitude: float | None = optional(_HEIGHT, "Half the height, in its place.")
    period: float = required(WAVE_FREQUENCY, "The period, or the frequency.")

    @property
    def waves(self) -> spectra.Waves:
        amplitude = self.amplitude or (self.height or 0) / 2
        # The field `period` is read as a frequency, however it is written.
        return spectra.Regular(amplitude=amplitude, frequency=self.period, heading=self.heading)

    def faults(self) -> Iterator[Fault]:
        if (self.height is None) == (self.amplitude is None):
            yield Fault("amplitude", "regular waves need either `height` or `amplitude`", "give one of the two")


@model
class MeasuredWaves(SeaState):
    """A measured spectrum, from a table, `csv(…)` or `ndbc(…)`."""

    variant = "measured"

    spectrum: tuple[tuple[float, ...], ...] = required(SPECTRUM, "Its density is in m^2/Hz, or in m^2*s/rad.")
    spreading: float | None = optional(Measure("", above=0), _SPREADING)

    @property
    def waves(self) -> spectra.Waves:
        frequencies, densities = np.array(self.spectrum)
        rising = np.argsort(frequencies)
        return spectra.measured(frequencies[rising], densities[rising], self.heading, self.spreading)

    def faults(self) -> Iterator[Fault]:
        frequencies, _ = self.spectrum
        if len(frequencies) < 2 or len(set(frequencies)) < len(frequencies):
            yield Fault("spectrum", "a spectrum needs two or more frequencies, each given once")


@model
class Scatter(Waves):
    """How often each sea state occurs, for the long term. The lists have an item for each."""

    variant = "scatter"

    hs: tuple[float, ...] = required(ListOf(POSITIVE_LENGTH, fewest=1), "Significant wave heights.")
    tp: tuple[float, ...] | None = optional(ListOf(PERIOD), "Peak periods.")
    tz: tuple[float, ...] | None = optional(ListOf(PERIOD), "Zero-crossing periods, in place of `tp`.")
    t1: tuple[float, ...] | None = optional(ListOf(PERIOD), "Mean periods, in place of `tp`.")
    t0m1: tuple[float, ...] | None = optional(ListOf(PERIOD), "Energy periods, in place of `tp`.")
    occurrences: tuple[float, ...] = required(ListOf(Measure("", least=0)), "Counts or shares, on any scale.")
    gamma: float = defaulted(_GAMMA, "JONSWAP's peak factor; 1 gives the Pierson-Moskowitz spectrum.", 3.3)
    headings: tuple[float, ...] = defaulted(
        ListOf(ANGLE, fewest=1),
        "Headings, equally likely unless shares are given.",
        tuple(np.radians(range(0, 360, 30))),
        "every 30°",
    )
    heading_shares: tuple[float, ...] | None = optional(
        ListOf(Measure("", least=0)), "How often each heading occurs, on any scale."
    )
    spreading: float | None = optional(Measure("", above=0), _SPREADING)
    wind_speeds: tuple[float, ...] | None = optional(
        ListOf(SPEED),
        "For `mooring_fatigue` and `service_speed`: the wind that blows with the waves of each sea state.",
    )

    @property
    def periods(self) -> dict[str, tuple[float, ...]]:
        """The lists of periods that are given, by their fields' names. There should be just one."""
        lists = {"tp": self.tp, "tz": self.tz, "t1": self.t1, "t0m1": self.t0m1}
        return {name: periods for name, periods in lists.items() if periods is not None}

    @property
    def climate(self) -> Climate:
        """The table as the solvers take it: by peak period, and without the sea states that never occur."""
        ((kind_of_period, periods),) = self.periods.items()
        counts = np.array(self.occurrences)
        occurs = counts > 0
        return Climate(
            hs=np.array(self.hs)[occurs],
            tp=np.array(periods)[occurs] / spectra.period_ratio(kind_of_period, self.gamma),
            shares=counts[occurs] / counts.sum(),
            headings=self.headings,
            heading_weights=self.heading_shares,
            gamma=self.gamma,
            spreading=self.spreading,
        )

    def faults(self) -> Iterator[Fault]:
        if len(self.periods) != 1:
            yield Fault("tp", "a scatter table needs one kind of period", "give one of `tp`, `tz`, `t1` and `t0m1`")
        lists = {**self.periods, "occurrences": self.occurrences, "wind_speeds": self.wind_speeds}
        for name, values in lists.items():
            if values is not None and len(values) != len(self.hs):
                message = f"`{name}` has {len(values)} items, but `hs` has {len(self.hs)}"
                yield Fault(name, message, "give one for each sea state")
        if not any(self.occurrences):
            yield Fault("occurrences", "no sea state ever occurs")
        shares = self.heading_shares
        if shares is not None and (len(shares) != len(self.headings) or not any(shares)):
            message = f"it needs a share for each of the {len(self.headings)} headings, not all zero"
            yield Fault("heading_shares", message)


SEA_TYPES = (Jonswap, PiersonMoskowitz, RegularWaves, MeasuredWaves, Scatter)


@model
class Environment(Model):
    """A site's water and weather."""

    keyword = "environment"

    depth: float | None = optional(POSITIVE_LENGTH, "The depth of the water. It is deep if this is left out.")

    waves: tuple[Waves, ...] = inner(Waves, variants=SEA_TYPES)
    wind: Wind | None = inner(Wind, single=True)
    current: Current | None = inner(Current, single=True)
    forces: tuple[Force, ...] = inner(Force)

    @property
    def has_scatter(self) -> bool:
        return any(isinstance(waves, Scatter) for waves in self.waves)

    @property
    def lone_scatter(self) -> Scatter | None:
        """The scatter table, if the environment has no other waves."""
        if len(self.waves) == 1 and isinstance(self.waves[0], Scatter):
            return self.waves[0]
        return None

    def scatter_faults(self, analysis: str) -> Iterator[Fault]:
        """The fault of an analysis that needs a scatter table, if this has none or has other waves too."""
        if not self.lone_scatter:
            message = f"`{analysis}` needs an environment whose only waves are a scatter table"
            yield Fault("environment", message, "write `waves: scatter { … }`")

    def one_sea_faults(self, analysis: str) -> Iterator[Fault]:
        """The fault of an analysis that takes one system of waves, if this has more."""
        if self.has_scatter or len(self.waves) > 1:
            message = f"`{analysis}` is for one system of waves, but `{self.label}` has more, or a scatter table"
            yield Fault("environment", message, "give it one `waves` block for the design sea")

    def unused(self, *names: str) -> Iterator[str]:
        """Warnings of the inner blocks that an analysis passes over."""
        present = [name for name in names if getattr(self, name)]
        if present:
            yield f"This analysis leaves out the {' and '.join(present)} of `{self.label}`."

    @property
    def water_depth(self) -> float:
        return self.depth or math.inf

    @property
    def sea_states(self) -> tuple[SeaState, ...]:
        return tuple(waves for waves in self.waves if isinstance(waves, SeaState))

    @property
    def duration(self) -> float:
        """The storm's duration. Where its waves last for different times, the longest is the safe one."""
        return max((state.duration for state in self.sea_states), default=_STORM)

    @property
    def sea(self) -> tuple[spectra.Waves, ...]:
        return tuple(state.waves for state in self.sea_states)


def scatter_counts(environment: Environment | None) -> dict[str, int]:
    """The lengths of a scatter table's lists, by their plural nouns; empty where there is no such table."""
    if environment is None:
        return {}
    for waves in environment.waves:
        if isinstance(waves, Scatter):
            occurring = [count for count in waves.occurrences if count]
            return {"sea states": len(occurring), "headings": len(waves.headings)}
    return {}
