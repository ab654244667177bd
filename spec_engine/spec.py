"""A spec that has been read and checked, and can be run."""

import hashlib
import logging
import os
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from pathlib import Path

from attrs import evolve

from spec_engine.evaluation import outcome
from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.evaluation.program import Program, read_program, with_settings
from spec_engine.graph.cache import Cache
from spec_engine.graph.scheduler import Scheduler
from spec_engine.graph.workers import Pool, Workers
from spec_engine.language.diagnostics import Diagnostic, Diagnostics, InputError, SpecError
from spec_engine.language.source import Source
from spec_engine.language.values import Missing
from spec_engine.model.fields import UnavailableError
from spec_engine.readers.decoding import plain_lines
from spec_engine.readers.files import Files
from spec_engine.readers.input_store import InputStore
from spec_engine.readers.named_files import inputs_of
from spec_engine.result import Result

Place = str | os.PathLike[str]
Settings = Mapping[str, str | float | bool]


class Spec:
    """Made by `load` or `loads`, which raise `SpecError` with every error that needs no solver."""

    def __init__(
        self, source: Source, files: Files, settings: Settings | None = None, scheduler: Scheduler | None = None
    ) -> None:
        diagnostics = Diagnostics()
        self._scheduler = scheduler or Scheduler()
        self._settings = dict(settings or {})
        self._store = InputStore(files, self._scheduler)
        self._program = read_program(source, files, diagnostics)
        self._checked = self._check(self._program, self._settings, diagnostics)

    def run(self, set: Settings | None = None, only: str | Sequence[str] = (), strict: bool = False) -> Result:
        """`set` replaces top-level `let`s. `only` names the checks, analyses or values wanted; by default, all.

        With `strict`, nothing passes over an open reservation.
        """
        only = [only] if isinstance(only, str) else list(only)
        checked = self._check(self._program, self._settings | dict(set), Diagnostics()) if set else self._checked
        checked.require_names(only)
        self._scheduler.solve(checked.planned_nodes(only), checked.graph)
        evaluation = Evaluation(evolve(checked.program, is_strict=strict), self._store, self._scheduler)
        result = Result(evaluation, outcome.run(evaluation, only))
        # The members of a loop over a solver's result have names only now.
        evaluation.require_names(only)
        for problems in (holder.problems for holder in (self._scheduler.cache, self._scheduler.workers) if holder):
            while problems:
                # Not in the result, which is the same wherever it is run.
                logging.getLogger("spec_engine").warning("warning: %s", problems.pop())
        return result

    def explain(self, name: str) -> str:
        """The workings of an expression, a check, or one clause as in `general.2.2.4`. Only what it needs is solved."""
        from spec_engine.report.introspection.explanation import explain

        return explain(self._checked, Evaluation(self._checked.program, self._store, self._scheduler), name)

    def graph(self, dot: bool = False) -> str:
        """What each value, block and solver depends on, as text or in Graphviz's DOT."""
        from spec_engine.report.introspection import graph_view

        graph = graph_view.top_level_view(self._checked)
        return graph_view.as_dot(graph) if dot else graph_view.as_text(graph)

    @property
    def foreseen_gaps(self) -> list[str]:
        """Why any analysis is bound to be incomplete, as far as that is known without solving."""
        gaps = (
            (analysis, analysis.solution.value)
            for analysis in self._checked.analyses
            if not analysis.body.scope.unknown
        )
        return [
            f"`{analysis.label}` will be incomplete: {gap.cause}"
            for analysis, gap in gaps
            if isinstance(gap, Missing) and not gap.undecided
        ]

    @property
    def files(self) -> frozenset[Path]:
        """The files that it has read."""
        return frozenset(self._store.files.paths)

    @property
    def inputs(self) -> frozenset[Path]:
        """The files that no output may replace: those that it has read, and those that it names and may read."""
        return frozenset(inputs_of(self._store.files, self._program.sources))

    def _check(self, program: Program, settings: Settings, diagnostics: Diagnostics) -> Evaluation:
        texts = {
            name: str(value).lower() if isinstance(value, bool) else str(value) for name, value in settings.items()
        }
        evaluation = Evaluation(with_settings(program, texts, diagnostics), self._store, None, diagnostics)
        evaluation.check()
        _refuse_excess_cases(evaluation)
        diagnostics.raise_any()
        return evaluation


def _refuse_excess_cases(evaluation: Evaluation) -> None:
    for analysis in evaluation.analyses:
        # One that has planned nothing has a mistake already, or waits for another's results.
        if analysis.nodes:
            with suppress(UnavailableError):
                for fault in analysis.model.excess_cases():
                    analysis.refuse(analysis.model.place_of(fault.field), fault.message, fault.advice)


def load(path: Place, set: Settings | None = None, root: Place | None = None, cache: bool = True) -> Spec:
    """Read and check a spec file. With `root`, nothing outside that folder is read."""
    return open_spec(
        Path(path), set, Files(Path(path).parent, Path(root) if root else None), Scheduler(Cache() if cache else None)
    )


def open_spec(path: Path, settings: Settings | None, files: Files, scheduler: Scheduler) -> Spec:
    try:
        source = files.read(path, str(path)).source()
    except InputError as error:
        raise SpecError([Diagnostic(error.message, error.span, error.advice)]) from None
    return Spec(source, files, settings, scheduler)


def loads(
    text: str, base_dir: Place = ".", set: Settings | None = None, root: Place | None = None, cache: bool = True
) -> Spec:
    """Check a spec that is given as text. Its paths are relative to `base_dir`."""
    files = Files(Path(base_dir), Path(root) if root else None)
    source = Source("<spec>", plain_lines(text), Path(base_dir))
    files.fingerprints[source.name] = hashlib.sha256(text.encode(errors="replace")).hexdigest()
    return Spec(source, files, set, Scheduler(Cache() if cache else None))


def run(
    path: Place,
    set: Settings | None = None,
    only: str | Sequence[str] = (),
    root: Place | None = None,
    cache: bool = True,
    jobs: int | None = 1,
    cluster: str | None = None,
    strict: bool = False,
) -> Result:
    """Load a spec file and run it. `jobs=None` uses more processes where that pays."""
    try:
        with closing(workers_for(jobs, cluster)) as workers:
            files = Files(Path(path).parent, Path(root) if root else None)
            return open_spec(Path(path), set, files, Scheduler(Cache() if cache else None, None, workers)).run(
                only=only, strict=strict
            )
    except InputError as error:
        raise SpecError([Diagnostic(error.message, error.span, error.advice)]) from None


def workers_for(jobs: int | None, cluster: str | None) -> Workers:
    if jobs is not None and jobs < 1:
        raise InputError("the number of jobs must be 1 or more")
    if cluster is None:
        pool = Pool(jobs)
        if jobs and jobs > 1:
            with suppress(OSError):  # it is tried again, and reported, when there is work
                pool.start()
        return pool
    from spec_engine.graph.cluster import Cluster

    return Cluster(cluster)
