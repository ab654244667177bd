"""The lines' stiffness. Expected values: finite differences of their load."""

import numpy as np
import pytest

from solvers.mooring.lines import Line, Mooring, Segment
from solvers.mooring.position import placed
from solvers.mooring.spread import resultant, spread_of
from solvers.mooring.statics import statics


def random_mooring(random):
    lines = []
    for bearing in 2 * np.pi * (np.arange(3) + random.uniform(-0.2, 0.2, 3)) / 3:
        way = np.array([np.cos(bearing), np.sin(bearing)])
        parts = Segment(500, random.uniform(500, 1500), 7e8), Segment(random.uniform(300, 320), 400, 3e8)
        fairlead = (*(30 * way + random.uniform(-8, 8, 2)), random.uniform(-15, -5))
        lines.append(
            Line(name="", fairlead=fairlead, anchor=(*800 * way,), segments=parts, joints=(random.uniform(-5e4, 5e4),))
        )
    return Mooring(tuple(lines), 200, random.uniform(0, 0.8))


@pytest.mark.parametrize("seed", range(4))
def test_stiffness_is_the_rate_of_change_of_the_load(seed):
    from scipy.spatial.transform import Rotation

    random, reference = np.random.default_rng(seed), (3, -2, 5)
    mooring, position = random_mooring(random), random.uniform(-1, 1, 6) * (8, 8, 1, 0.1, 0.1, 0.3)
    state, spread = statics(mooring, reference, position, np.ones(3, dtype=bool)), spread_of(mooring)
    arms = placed(position[None], reference, spread.fairleads)[0] - position[:3]

    def load(step):
        turned = Rotation.from_rotvec(step[3:]).apply(arms)[None]
        return resultant(turned, spread.pull(turned + position[:3] + step[:3]).force)[0][0]

    rates = np.array([(load(-step) - load(step)) / (2 * step.sum()) for step in np.diag([1e-3] * 3 + [3e-5] * 3)]).T
    sizes = np.sqrt(np.abs(np.diag(rates)))
    assert (state.stiffness - rates) / np.outer(sizes, sizes) == pytest.approx(0, abs=1e-4)
