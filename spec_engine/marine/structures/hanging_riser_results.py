"""The results of `hanging_riser`, and their tables and plots."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.numerics.curves import Curve
from solvers.structures import riser
from spec_engine.analyses.base import figures, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series, grid_of
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, CurveOf, Measure

_FORCE = Measure("kN")
_STRESS = Measure("MPa")
_FIGURES = (
    "offset",
    "max_offset",
    "amplitude",
    "max_angle",
    "top_tension",
    "max_tension",
    "top_moment",
    "top_stress",
    "max_stress",
    "stress_error",
)


@frozen(kw_only=True)
class RiserResults:
    offset: float = result(LENGTH, "Offset of the end in the current alone")
    max_offset: float = result(LENGTH, "Its greatest offset, with the waves")
    amplitude: float = result(LENGTH, "Half of its travel in a wave")
    max_angle: float = result(ANGLE, "Greatest angle from the vertical")
    top_tension: float = result(_FORCE, "Effective tension at the top, at rest")
    max_tension: float = result(_FORCE, "Greatest tension")
    top_moment: float = result(Measure("kN*m"), "Greatest bending moment at the top")
    top_stress: float = result(_STRESS, "Greatest stress at the top")
    max_stress: float = result(_STRESS, "Greatest stress anywhere")
    stress_error: float = result(Measure("%"), "Change in stress in the last refinement")
    offsets: Curve = result(CurveOf(LENGTH, LENGTH), "The greatest offset, against the distance from the top")
    tension: Curve = result(CurveOf(LENGTH, _FORCE), "The greatest tension, likewise")
    stress: Curve = result(CurveOf(LENGTH, _STRESS), "The greatest stress, likewise")
    offset_by_modes: Callable[[float], float] = result(
        FunctionOf((Parameter("count", Measure("", least=1, most=30)),), lambda: LENGTH),
        "`offset` with the pipe held to a cantilever's first modes, to compare with published work",
    )


def riser_results(responses: Sequence[riser.Response], offset_by_modes: Callable[[float], float]) -> RiserResults:
    """The greatest of each result over the responses to all the design waves."""
    finest = max((response.down for response in responses), key=len)

    def envelope(values_of: Callable[[riser.Response], Array]) -> Curve:
        each = [np.interp(finest, response.down, values_of(response)) for response in responses]
        return Curve.straight(finest, np.max(each, axis=0))

    tension = envelope(lambda response: response.tension + response.swing)
    return RiserResults(
        # What is steady is the same in every wave.
        offset=responses[0].steady[-1],
        top_tension=responses[0].tension[0],
        max_offset=max(response.greatest[-1] for response in responses),
        amplitude=max(response.end_amplitude for response in responses),
        max_angle=max(response.slope for response in responses),
        max_tension=tension.y.max(),
        top_moment=max(response.top_moment for response in responses),
        top_stress=max(response.stress[0] for response in responses),
        max_stress=max(response.stress.max() for response in responses),
        stress_error=max(response.error for response in responses),
        offsets=envelope(lambda response: response.greatest),
        tension=tension,
        stress=envelope(lambda response: response.stress),
        offset_by_modes=offset_by_modes,
    )


def riser_exhibits(results: RiserResults, responses: Sequence[riser.Response]) -> Iterator[Exhibit]:
    yield Figures("The pipe", figures(results, *_FIGURES))
    governing = max(responses, key=lambda response: response.stress.max())
    kinds = {"Elements": NUMBER, "Harmonics": NUMBER, "Stress at the top": _STRESS, "Greatest stress": _STRESS}
    yield grid_of("Convergence, in the governing wave", kinds, governing.steps)
    in_current = Series("In the current alone", np.column_stack([governing.down, governing.steady]))
    yield _along_the_pipe("Offset", "m", results.offsets, in_current)
    yield _along_the_pipe("Tension", "kN", results.tension)
    yield _along_the_pipe("Stress", "MPa", results.stress)


def _along_the_pipe(title: str, unit: str, greatest: Curve, *others: Series) -> Plot:
    series = [Series("Greatest", np.column_stack([greatest.x, greatest.y])), *others]
    return Plot(f"{title} along the pipe", Axis("Distance from the top", "m"), Axis(title, unit), series)
