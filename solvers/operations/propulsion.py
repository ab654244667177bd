"""The speed that a propeller and its engine hold against calm water, wind and waves, in many weathers at once."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask, SolverError
from solvers.motions.transfer import Transfer
from solvers.waves.spectra import Regular, Waves

# Speeds are tried from the top down, since a lower one may be beyond the engine too. The first gap is then halved.
_TRIALS = 24
_HALVINGS = 30
_LOWEST_TRIAL = 0.02
"""As a share of the highest set speed."""
_LEAST_ADVANCE_RATIO = 1e-3
_OPEN_WATER_POINTS = 2000


@frozen(eq=False, kw_only=True)
class Drive:
    """What the propeller needs at each speed."""

    turns: Array
    power: Array
    """The brake power."""
    is_possible: Mask
    """Whether the propeller and the engine can give that."""


@frozen(eq=False, kw_only=True)
class Ship:
    """A hull, its propeller and its engine. Each curve is its rows of values, against a first row that rises."""

    resistance: Array
    open_water: Array
    """Advance ratio, thrust coefficient and torque coefficient."""
    envelope: Array
    """The greatest brake power, against the propeller's turns a second."""
    consumption: Array
    """The fuel for each unit of energy, against power."""
    windage: Array
    """The drag area, against the relative wind's heading over a whole turn."""
    diameter: float
    wake: float
    thrust_deduction: float
    efficiency: float
    """The shaft's, times the relative rotative one."""
    density: float

    def calm_resistance(self, speeds: Array) -> Array:
        """The resistance, by straight lines in its coefficient, since it is itself far from straight."""
        table_speeds, forces = self.resistance[:, self.resistance[0] > 0]
        return np.interp(speeds, table_speeds, forces / table_speeds**2) * speeds**2

    def drag_area(self, headings: Array | float) -> Array:
        return np.interp(headings, self.windage[0], self.windage[1], period=2 * np.pi)

    def drive(self, speeds: Array, resistance: Array) -> Drive:
        """The turns n and the brake power P that overcome a resistance R at each speed V.

        With an inflow Va = (1 − w) V, the advance ratio J is that at which KT / J² = R / ((1 − t) ρ D² Va²). Then
        n = Va / (J D), and P = 2π ρ n³ D⁵ KQ / η.
        """
        advance_ratios, torque_coefficients, loadings = self._thrusting_range()
        inflow = speeds * (1 - self.wake)
        needed_loading = resistance / (1 - self.thrust_deduction) / (self.density * (self.diameter * inflow) ** 2)
        # The loading falls with J, and `interp` needs it to rise.
        advance_ratio = np.interp(-needed_loading, -loadings, advance_ratios)
        turns = inflow / (advance_ratio * self.diameter)
        torque_coefficient = np.interp(advance_ratio, advance_ratios, torque_coefficients)
        power = 2 * np.pi * self.density * turns**3 * self.diameter**5 * torque_coefficient / self.efficiency
        # Below its first row, the engine gives that row's torque.
        available = np.interp(turns, np.append(0, self.envelope[0]), np.append(0, self.envelope[1]), right=0)
        return Drive(turns=turns, power=power, is_possible=(power <= available) & (needed_loading <= loadings[0]))

    def _thrusting_range(self) -> tuple[Array, Array, Array]:
        """J, KQ and KT / J² at close steps, where the thrust is above zero."""
        given_ratios, given_thrusts, given_torques = self.open_water
        ratios = np.linspace(max(given_ratios[0], _LEAST_ADVANCE_RATIO), given_ratios[-1], _OPEN_WATER_POINTS)
        thrusts = np.interp(ratios, given_ratios, given_thrusts)
        torques = np.interp(ratios, given_ratios, given_torques)
        loadings = thrusts / ratios**2
        pushes = thrusts > 0
        return ratios[pushes], torques[pushes], loadings[pushes]


@frozen(eq=False, kw_only=True)
class Weathers:
    """Many weathers, with an entry for each, in the axes of the ship."""

    wind: Array
    current: Array
    """These two are velocities, by weather and axis."""
    air_density: Array
    added: Array
    """The waves' resistance, by weather and by each of `added_speeds`."""
    added_speeds: Array
    set_speeds: Array

    def over_ground(self, speeds: Array) -> Array:
        """The speed made good, with the ship heading up into a cross current so as to keep its track."""
        return np.sqrt(np.maximum(speeds**2 - self.current[:, 1] ** 2, 0)) + self.current[:, 0]

    def wave_resistance(self, speeds: Array) -> Array:
        """Each weather's `added` at its own speed, by straight lines that are held at the ends."""
        weights = [np.interp(speeds, self.added_speeds, unit) for unit in np.eye(len(self.added_speeds))]
        return np.sum(np.transpose(weights) * self.added, axis=1)


@frozen(eq=False, kw_only=True)
class Progress:
    """How the ship fares in each weather."""

    speed: Array
    """Through the water."""
    over_ground: Array
    power: Array
    fuel_rate: Array
    holds_speed: Mask
    is_stopped: Mask


def added_resistance(table: Transfer, waves: Waves) -> tuple[float, float]:
    """The mean force R = 2 ∬ r(ω, β) S(ω, β) dω dβ, and its part from frequencies beyond the table.

    The table gives r, the force in regular waves for each square metre of amplitude.
    """
    if isinstance(waves, Regular):
        frequencies = np.array([waves.frequency])
        variances = np.array([waves.moment(0)])
        headings = np.array([waves.heading])
        shares = np.ones(1)
    else:
        frequencies, variances = table.cells(waves)
        headings, shares = waves.directions()
    forces = 2 * variances * (table.at(frequencies, headings, 1) @ shares)
    return float(forces.sum()), float(forces @ table.outside(frequencies))


def _wind_resistance(ship: Ship, weathers: Weathers, speeds: Array) -> Array:
    """½ ρ A U² in the relative wind, less that of still air, which the calm-water curve has in it already."""
    along = weathers.wind[:, 0] - weathers.over_ground(speeds)
    across = weathers.wind[:, 1]
    in_the_wind = ship.drag_area(np.arctan2(across, along)) * (along**2 + across**2)
    in_still_air = ship.drag_area(np.pi) * speeds**2
    return weathers.air_density / 2 * (in_the_wind - in_still_air)


def progress(ship: Ship, weathers: Weathers) -> Progress:
    """The highest speed in each weather, up to its set one, at which the ship can overcome calm water, wind and waves.

    The balance is that of Żelazny's mean service speed. A ship that can hold no speed lies still at full power.
    """

    def drive(speeds: Array) -> Drive:
        wind = _wind_resistance(ship, weathers, speeds)
        return ship.drive(speeds, ship.calm_resistance(speeds) + wind + weathers.wave_resistance(speeds))

    highest = weathers.set_speeds
    lowest = np.minimum(max(ship.resistance[0, 0], _LOWEST_TRIAL * highest.max()), highest)
    # Both are by trial and weather.
    trials = np.linspace(highest, lowest, _TRIALS)
    possible = np.array([drive(speeds).is_possible for speeds in trials])

    first_possible = possible.argmax(axis=0)
    each_weather = np.arange(len(highest))
    attained = trials[first_possible, each_weather]
    too_fast = trials[np.maximum(first_possible - 1, 0), each_weather]
    for _ in range(_HALVINGS):
        middle = (attained + too_fast) / 2
        is_possible = drive(middle).is_possible
        attained = np.where(is_possible, middle, attained)
        too_fast = np.where(is_possible, too_fast, middle)

    is_stopped = ~possible.any(axis=0) | (attained <= np.abs(weathers.current[:, 1]))
    power = np.where(is_stopped, ship.envelope[1].max(), drive(attained).power)
    if not np.isfinite(power).all():
        raise SolverError("the power is not a finite number")
    return Progress(
        speed=np.where(is_stopped, 0, attained),
        over_ground=np.where(is_stopped, np.minimum(weathers.current[:, 0], 0), weathers.over_ground(attained)),
        power=power,
        fuel_rate=power * np.interp(power, *ship.consumption),
        holds_speed=possible[0] & ~is_stopped,
        is_stopped=is_stopped,
    )
