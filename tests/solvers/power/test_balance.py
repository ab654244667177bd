"""The expected value is the conservation of energy."""

import numpy as np
import pytest

from solvers.power.balance import Duty, Plant, Sources, follow


def random_sources(random):
    return Sources(power=random.uniform(1, 5, 3), efficiency=random.uniform(0.8, 1, 3))


def random_duty(random):
    demand = random.uniform(0, 12)
    generators, shore, batteries = random.random((3, 3)) < [[0.4], [0.2], [0.8]]
    load = random.choice([None, 0.7])
    return Duty(demand=demand, generators=generators, shore=shore, batteries=batteries, generator_load=load)


@pytest.mark.parametrize("seed", range(5))
def test_energy_is_conserved_in_any_plant(seed):
    random = np.random.default_rng(seed)
    generators, shore, batteries = (random_sources(random) for _ in range(3))
    plant = Plant(
        generators=generators,
        shore=shore,
        batteries=batteries,
        charging_power=random.uniform(1, 5, 3),
        full=random.uniform(2, 9, 3),
    )
    duties = [random_duty(random) for _ in range(40)]
    found = follow(plant, duties, random.uniform(0.1, 3, 40), plant.full / 2)
    for leg, flow in zip(found.legs, found.flows, strict=True):
        stored = np.where(flow.batteries > 0, batteries.efficiency, 1 / batteries.efficiency) @ flow.batteries
        supplied = flow.generators @ generators.efficiency + flow.shore @ shore.efficiency + stored
        assert supplied + flow.shortfall == pytest.approx(duties[leg].demand)
    assert np.all((found.energy >= 0) & (found.energy <= plant.full))
    assert found.energy[0] - found.energy[-1] == pytest.approx(
        np.diff(found.time) @ [flow.batteries for flow in found.flows]
    )
