"""The parameters and units of results that are given for each of the six motions."""

from typing import cast

from solvers.motions.rigid_body import MOTIONS
from spec_engine.analyses.base import result_specs
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, Measure, Words
from spec_engine.language.values import Value
from spec_engine.marine.environment.environment import WAVE_FREQUENCY

MOTION = Parameter("motion", Words(MOTIONS))
LOAD = Parameter("load", Words(MOTIONS))
FREQUENCY = Parameter("frequency", WAVE_FREQUENCY)
HEADING = Parameter("heading", ANGLE)


def is_rotation(motion: str) -> bool:
    return MOTIONS.index(motion) >= 3


def amplitude_kind(motion: str) -> Measure:
    return ANGLE if is_rotation(motion) else LENGTH


def load_kind(motion: str) -> Measure:
    return Measure("kN*m" if is_rotation(motion) else "kN")


def rao_unit(motion: str) -> str:
    return "deg/m" if is_rotation(motion) else "m/m"


def excitation_unit(motion: str) -> str:
    return "kN*m/m" if is_rotation(motion) else "kN/m"


def called(results: object, name: str, *arguments: Value | None) -> Value:
    """What a spec would get by calling the result `name`: a value with its unit, or one that is missing."""
    cls: type = type(results)
    function = result_specs(cls)[name].kind.to_value(getattr(results, name), name)
    return cast("BuiltIn", function).run(*arguments)
