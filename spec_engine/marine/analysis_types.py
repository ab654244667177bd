"""Finding an analysis type by its name. Each is imported only when a spec uses it."""

from functools import cache
from pkgutil import resolve_name

from spec_engine.analyses.base import Analysis
from spec_engine.graph.fingerprints import ENTRY_POINT_GROUP
from spec_engine.language.diagnostics import InputError

# In the form of entry points. They are listed here so that a spec that uses no other need not scan every package.
BUILT_IN = {
    "hydrostatics": "spec_engine.marine.stability.hydrostatics:Hydrostatics",
    "hydrostatic_table": "spec_engine.marine.stability.hydrostatic_table:HydrostaticTable",
    "cross_curves": "spec_engine.marine.stability.cross_curves:CrossCurves",
    "equilibrium": "spec_engine.marine.stability.equilibrium:Equilibrium",
    "stability": "spec_engine.marine.stability.stability:Stability",
    "tank_table": "spec_engine.marine.stability.tank_table:TankTable",
    "still_water_loads": "spec_engine.marine.structures.still_water_loads:StillWaterLoads",
    "wave_loads": "spec_engine.marine.seakeeping.wave_loads:WaveLoads",
    "motions": "spec_engine.marine.seakeeping.motions:Motions",
    "long_term": "spec_engine.marine.seakeeping.long_term:LongTerm",
    "mooring_statics": "spec_engine.marine.station_keeping.mooring_statics:MooringStatics",
    "mooring_tensions": "spec_engine.marine.station_keeping.mooring_tensions:MooringTensions",
    "mooring_fatigue": "spec_engine.marine.station_keeping.mooring_fatigue:MooringFatigue",
    "power_quality": "spec_engine.marine.power.power_quality:PowerQuality",
    "power_balance": "spec_engine.marine.power.power_balance:PowerBalance",
    "morison_loads": "spec_engine.marine.structures.morison_loads:MorisonLoads",
    "hanging_riser": "spec_engine.marine.structures.hanging_riser:HangingRiser",
    "design_waves": "spec_engine.marine.structures.design_waves:DesignWaves",
    "spectral_fatigue": "spec_engine.marine.structures.spectral_fatigue:SpectralFatigue",
    "decay_test": "spec_engine.marine.seakeeping.decay_test:DecayTest",
    "nonlinear_roll": "spec_engine.marine.seakeeping.nonlinear_roll:NonlinearRoll",
    "service_speed": "spec_engine.marine.operations.service_speed:ServiceSpeed",
    "availability": "spec_engine.marine.operations.availability:Availability",
}


@cache
def analysis_types() -> dict[str, str]:
    from importlib.metadata import entry_points

    installed = {entry.name: entry.value for entry in entry_points(group=ENTRY_POINT_GROUP)}
    return BUILT_IN | {name: target for name, target in sorted(installed.items()) if name not in BUILT_IN}


def find_analysis(name: str) -> type[Analysis] | None:
    target = BUILT_IN.get(name) or analysis_types().get(name)
    try:
        return resolve_name(target) if target else None
    except Exception as error:  # another package's code
        raise InputError(
            f"the analysis type `{name}` cannot be loaded from {target}: {error}", "install its package again"
        ) from None
