"""Sharing a demand among sources, and following the batteries' charge through a profile."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask

_ROUNDING = 1e-12


@frozen(eq=False, kw_only=True)
class Sources:
    """Ratings at the terminals, and the share of that power which reaches the consumers."""

    power: Array
    efficiency: Array

    @property
    def deliverable(self) -> Array:
        return self.power * self.efficiency


@frozen(eq=False, kw_only=True)
class Plant:
    generators: Sources
    shore: Sources
    batteries: Sources
    charging_power: Array
    full: Array
    """The energy at which each battery's charging stops."""


@frozen(eq=False, kw_only=True)
class Duty:
    """A demand, and the sources that are connected to meet it."""

    demand: float
    generators: Mask
    shore: Mask
    batteries: Mask
    generator_load: float | None
    """The share of their rating that the generators hold while batteries can make up the difference."""


@frozen(eq=False, kw_only=True)
class Flow:
    """The power at each source's terminals. A battery's is positive in discharge."""

    generators: Array
    shore: Array
    batteries: Array
    shortfall: float
    """The part of the demand that is not met."""


@frozen(eq=False, kw_only=True)
class Profile:
    """Steps over which every flow is constant. `time` and `energy` have one row more than there are steps."""

    time: Array
    energy: Array
    """By time and battery."""
    legs: tuple[int, ...]
    """The index of the leg in which each step lies."""
    flows: tuple[Flow, ...]


def share_out(plant: Plant, duty: Duty, can_give: Mask | bool = True, can_take: Mask | bool = True) -> Flow:
    """The flow that meets a demand: from shore first, then generators, then batteries.

    Sources of one kind run at the same share of their ratings. `can_give` and `can_take` say which batteries are not
    empty, and which are not full.
    """
    # The batteries' limits, at their terminals.
    discharge_limits = plant.batteries.power * duty.batteries * can_give
    charge_limits = plant.charging_power * duty.batteries * can_take
    # From here on, powers are at the switchboard.
    most_discharged = float(discharge_limits @ plant.batteries.efficiency)
    most_charged = float(np.sum(charge_limits / plant.batteries.efficiency))
    most_shore = float(plant.shore.deliverable @ duty.shore)
    most_generated = float(plant.generators.deliverable @ duty.generators)

    shore = min(most_shore, duty.demand + most_charged)
    after_shore = duty.demand - shore
    wanted = after_shore if duty.generator_load is None else duty.generator_load * most_generated
    within_batteries_reach = np.clip(wanted, after_shore - most_discharged, after_shore + most_charged)
    generated = np.clip(within_batteries_reach, 0, most_generated)
    left = after_shore - generated
    if abs(left) <= _ROUNDING * duty.demand:
        left = 0.0
    return Flow(
        generators=plant.generators.power * duty.generators * _share(generated, most_generated),
        shore=plant.shore.power * duty.shore * _share(shore, most_shore),
        batteries=discharge_limits * _share(left, most_discharged) - charge_limits * _share(-left, most_charged),
        shortfall=float(left - most_discharged) if left > most_discharged * (1 + _ROUNDING) else 0.0,
    )


def follow(plant: Plant, duties: Sequence[Duty], durations: Sequence[float], initial: Array) -> Profile:
    """The batteries' energy through legs of a duty and a duration each, from dE/dt = −P.

    It is exact, since the flows change only when a leg ends or a battery is full or empty.
    """
    times = [0.0]
    energies = [initial]
    legs = []
    flows = []
    for leg, (duty, duration) in enumerate(zip(duties, durations, strict=True)):
        time_left = duration
        while time_left > 0:
            energy = energies[-1]
            flow = share_out(plant, duty, can_give=energy > 0, can_take=energy < plant.full)
            step, energy_after = _until_a_change(plant, energy, flow.batteries, time_left)
            times.append(times[-1] + step)
            energies.append(energy_after)
            legs.append(leg)
            flows.append(flow)
            time_left -= step
    return Profile(time=np.array(times), energy=np.array(energies), legs=tuple(legs), flows=tuple(flows))


def _until_a_change(plant: Plant, energy: Array, discharge: Array, longest: float) -> tuple[float, Array]:
    """The time until a battery is full or empty, up to `longest`, and each battery's energy then."""
    limits = np.where(discharge > 0, 0, plant.full)
    times_to_limits = np.divide(energy - limits, discharge, out=np.full(len(energy), np.inf), where=discharge != 0)
    step = float(times_to_limits.min(initial=longest))
    reaches_limit = times_to_limits <= step * (1 + _ROUNDING)
    return step, np.where(reaches_limit, limits, energy - step * discharge)


def _share(part: float, whole: float) -> float:
    return float(np.clip(part / whole, 0, 1)) if whole else 0.0
