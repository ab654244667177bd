"""The built-in function that reads WAMIT's files."""

import math
from functools import partial

from attrs import frozen

from solvers.common import Point
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import BOOLEAN, POINT, POSITIVE_LENGTH, Words
from spec_engine.language.source import Source, Span
from spec_engine.language.values import Value
from spec_engine.marine.seakeeping.wamit.physics_checks import Evidence, examine
from spec_engine.marine.seakeeping.wamit.reader import FIRST_COLUMNS, WamitData, read_wamit
from spec_engine.readers.file_kinds import FileName, Sealed
from spec_engine.readers.input_store import InputStore

_Name = tuple[str, Span | None]
"""A file's name as it is written, and where."""


@frozen(eq=False, kw_only=True)
class WamitRun:
    """A run's files, with what the author says of them and what their physics shows."""

    data: WamitData
    origin: Point | None
    hst_has_weight: bool | None
    evidence: Evidence
    is_column_told: bool
    scheduler: Scheduler
    """Floats the hull that the files are held against, even while the spec is only being checked."""


WAMIT_FILES = Sealed("WAMIT files", "set of WAMIT files", 'write wamit("name", length = 1 m)')


def wamit_functions(store: InputStore) -> dict[str, Value]:
    """The `wamit` function, which reads each set of files once through this store."""
    parameters = (
        Parameter("file", FileName()),
        Parameter("length", POSITIVE_LENGTH, advice="add `length = 1 m`: the ULEN of the run, from its .gdf file"),
        Parameter("origin", POINT, None),
        Parameter("hst_has_weight", BOOLEAN, None),
        Parameter("first_column", Words(FIRST_COLUMNS), None),
        Parameter("depth", POSITIVE_LENGTH, None),
    )
    return {
        "wamit": BuiltIn(
            name="wamit",
            run=partial(store.once, _wamit, store),
            help="The .1, .3 and .hst files of a WAMIT run, for the `file` of an analysis.",
            parameters=parameters,
            returns=WAMIT_FILES,
            costly=True,
        ),
    }


def _wamit(
    store: InputStore,
    name: _Name,
    length: float,
    origin: Point | None,
    hst_has_weight: bool | None,
    first_column: str | None,
    depth: float | None,
) -> WamitRun:
    if depth and first_column != "wavenumber":
        raise BadValueError("`depth` serves only to turn wavenumbers into frequencies", "leave it out")
    written, span = name
    stem = written
    if written.lower().endswith((".1", ".3", ".hst")):
        stem = written.rpartition(".")[0]
    radiation = store.open((stem + ".1", span)).source()
    diffraction = store.open((stem + ".3", span)).source()
    hydrostatics = _hst(store, stem, span, is_needed=hst_has_weight is not None)
    column_holds = first_column or "period"
    data, column = read_wamit(radiation, diffraction, hydrostatics, length, column_holds, depth or math.inf)
    return WamitRun(
        scheduler=store.scheduler,
        data=data,
        origin=origin,
        hst_has_weight=hst_has_weight,
        evidence=examine(data, column, stem, column_holds, length, depth),
        is_column_told=first_column is not None,
    )


def _hst(store: InputStore, stem: str, span: Span | None, is_needed: bool) -> Source | None:
    """The run's .hst file, with its suffix in either case. It may be absent unless it `is_needed`."""
    errors = []
    for suffix in (".hst", ".HST"):
        try:
            file = store.open((stem + suffix, span))
        except BadValueError as error:
            errors.append(error)
        else:
            return file.source()
    if is_needed:
        raise errors[0]
    return None
