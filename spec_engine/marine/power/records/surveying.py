"""The node that reads a waveform and surveys it."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from attrs import frozen

from solvers.common import SolverError
from solvers.power.alternating import Supply
from solvers.power.blocks import Samples
from solvers.power.survey import Survey, survey
from spec_engine.graph.node_functions import node_function
from spec_engine.language.diagnostics import InputError
from spec_engine.marine.power.records.recordings import Note
from spec_engine.marine.power.records.waveform import Waveform

_PIECES_AHEAD = 3


@frozen(eq=False)
class SurveyedRecord:
    survey: Survey
    notes: tuple[Note, ...]
    """What the reader found odd about the file."""


@node_function(stays_here=True)
def survey_waveform(waveform: Waveform, supply: Supply) -> SurveyedRecord:
    """The survey of a waveform. A fault that shows only as the file is read is raised as a `SolverError`."""
    notes: list[Note] = []
    try:
        surveyed = survey(
            _read_ahead(waveform.pieces(notes)),
            supply,
            waveform.rails,
            skews=[channel.skew for channel in waveform.channels],
            declared=waveform.declared_ranges,
        )
    except InputError as error:
        raise SolverError(error.message, error.advice) from None
    return SurveyedRecord(survey=surveyed, notes=tuple(notes))


def _read_ahead(pieces: Iterator[Samples]) -> Iterator[Samples]:
    """The same pieces, read in another thread. Reading text takes as long as the analysis, so the two overlap."""
    with ThreadPoolExecutor(1) as reader:
        waiting = deque(reader.submit(next, pieces, None) for _ in range(_PIECES_AHEAD))
        while (piece := waiting.popleft().result()) is not None:
            waiting.append(reader.submit(next, pieces, None))
            yield piece
