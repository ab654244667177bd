"""All that another package needs in order to add an analysis. These names are kept from one release to the next."""

from solvers.common import SolverError
from spec_engine.analyses.base import Analysis, ResultsOf, figures, listing, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Grid, Plot, Series, grid_of
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, BOOLEAN, LENGTH, NUMBER, POINT, TEXT, ListOf, Measure, Words
from spec_engine.language.values import Missing
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, reference, required

__all__ = [
    "ANGLE",
    "BOOLEAN",
    "LENGTH",
    "NUMBER",
    "POINT",
    "TEXT",
    "Analysis",
    "Axis",
    "Doubt",
    "Environment",
    "Exhibit",
    "Fault",
    "Figures",
    "Grid",
    "ListOf",
    "Loading",
    "Measure",
    "Missing",
    "Model",
    "Mooring",
    "Node",
    "Plan",
    "Plot",
    "ResultsOf",
    "Scheduler",
    "Series",
    "Solved",
    "SolverError",
    "Vessel",
    "Words",
    "defaulted",
    "figures",
    "grid_of",
    "inner",
    "listing",
    "model",
    "node_function",
    "optional",
    "reference",
    "required",
    "result",
]
