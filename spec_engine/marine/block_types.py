"""The kinds of block that describe things."""

from functools import cache

from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring.line_types import CHAINS, LineType
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.power.network import Network
from spec_engine.marine.power.power_plant import PowerPlant
from spec_engine.marine.structures.structure import Structure
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.company import Company
from spec_engine.model.fields import Model, inner_specs
from spec_engine.model.project import Project

TOP_LEVEL: dict[str, type[Model]] = {
    cls.keyword: cls
    for cls in (Project, Company, Vessel, Loading, Environment, LineType, Mooring, Network, PowerPlant, Structure)
}
TYPED_FORMS: dict[str, tuple[type[Model], ...]] = {LineType.keyword: CHAINS}


@cache
def block_classes() -> dict[str, type[Model]]:
    """The top-level kinds and all the kinds inside them."""
    classes = list(TOP_LEVEL.values())
    for cls in classes:
        classes += [spec.cls for spec in inner_specs(cls).values() if spec.cls not in classes]
    return {cls.keyword: cls for cls in classes}


def holders_of(keyword: str) -> list[str]:
    """The kinds of block that can hold this one."""
    return [
        name
        for name, cls in block_classes().items()
        if any(spec.cls.keyword == keyword for spec in inner_specs(cls).values())
    ]
