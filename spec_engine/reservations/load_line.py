"""Loadings that float deeper than their vessel's load line."""

from collections.abc import Iterator, Sequence

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.language.bodies import Body
from spec_engine.language.doubts import Doubt


def overloads(analyses: Sequence[AnalysisBlock], body: Body) -> Iterator[tuple[AnalysisBlock, Doubt]]:
    return iter(())
