from attrs import frozen

from spec_engine.analyses.base import Analysis, figures, result
from spec_engine.analyses.exhibits import Figures
from spec_engine.graph.nodes import Node
from spec_engine.language.kinds import LENGTH, Measure
from spec_engine.model.fields import model, required


def sag(span, weight, pull):
    """A solver takes and gives plain values in SI."""
    return weight * span**2 / (8 * pull)


@frozen
class TowlineResults:
    sag: float = result(LENGTH, "Sag at the middle")


@model
class Towline(Analysis):
    """The sag of a taut towline."""

    keyword = "towline"
    title = "Towline"
    method = "The line is a parabola, which holds for a sag of under a tenth of the span."
    results = TowlineResults

    span: float = required(Measure("m", above=0), "Between its ends.")
    weight: float = required(Measure("N/m", above=0), "In water.")
    pull: float = required(Measure("kN", above=0), "The horizontal tension.")

    def plan(self):
        return {"sag": Node.of(sag, self.span, self.weight, self.pull)}

    def conclude(self, outputs):
        return TowlineResults(outputs["sag"])

    def exhibits(self, results, outputs):
        yield Figures("Towline", figures(results))
