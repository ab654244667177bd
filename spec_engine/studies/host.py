"""What a study needs of the evaluation that it lies in, and how it is found again in a variant of that."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from typing import Protocol

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.graph.dependencies import DependencyGraph
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.interpreter.bodies import Body
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.values import (
    Value,
)
from spec_engine.readers.input_store import InputStore

Choice = int | float
"""The number of a case, or the value of a limit's variable."""
Locator = tuple[tuple[int, tuple[str, ...]], ...]
"""A study among those of the top level, then among those in that one: its statement's place, and its loops' keys."""


class Host(Protocol):
    """The evaluation that a study lies in."""

    body: Body
    evaluator: Evaluator
    graph: DependencyGraph
    scheduler: Scheduler | None
    store: InputStore
    analyses: list[AnalysisBlock]
    lineage: tuple[tuple[Locator, Choice], ...]
    """The variants that it is itself, from the outermost."""

    @property
    def is_strict(self) -> bool: ...

    def variant(self, step: tuple[Locator, Choice], values: Mapping[str, Callable[[Host], Value]]) -> Host: ...

    def fingerprint(self) -> str:
        """A hash of all that has been read so far."""

    def portable(self) -> Callable[[], Host]:
        """What makes the top evaluation again in another process."""

    def deep_stack(self) -> AbstractContextManager[None]: ...
