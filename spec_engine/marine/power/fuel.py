"""The fuel that a generating set burns, and the CO₂ from it."""

from collections.abc import Sequence

import numpy as np

from solvers.common import Array
from solvers.power.balance import Flow, Profile
from spec_engine.marine.power.power_plant import Generator

# The mass of CO₂ that burning a unit mass gives, from each fuel's share of carbon.
CARBON_FACTORS = {
    "diesel": 3.206,
    "light_fuel_oil": 3.151,
    "heavy_fuel_oil": 3.114,
    "propane": 3.000,
    "butane": 3.030,
    "ethane": 2.927,
    "lng": 2.750,
    "methanol": 1.375,
    "ethanol": 1.913,
}


def fuel_rates(generators: Sequence[Generator], flow: Flow) -> list[float]:
    """The mass that each generator burns in a second. One that stands still needs no figure of consumption."""
    return [
        power * _consumption(generator, power) if power else 0.0
        for generator, power in zip(generators, flow.generators, strict=True)
    ]


def fuel_burnt(generators: Sequence[Generator], profile: Profile) -> Array:
    """The mass that each generator burns through a profile."""
    return np.diff(profile.time) @ np.array([fuel_rates(generators, flow) for flow in profile.flows])


def carbon_dioxide(generators: Sequence[Generator], profile: Profile) -> float:
    masses = zip(generators, fuel_burnt(generators, profile), strict=True)
    return sum((mass * _carbon_factor(generator) for generator, mass in masses if mass), 0.0)


def _consumption(generator: Generator, power: float) -> float:
    if not generator.sfc_curve:
        return generator.sfc
    loads, consumptions = generator.sfc_curve
    return float(np.interp(power / generator.power, loads, consumptions))


def _carbon_factor(generator: Generator) -> float:
    return CARBON_FACTORS[generator.fuel] if generator.carbon_factor is None else generator.carbon_factor
