"""How a built-in function that measures a block is made."""

from collections.abc import Callable
from typing import Any

from attrs import frozen

from solvers.common import SolverError
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import Kind
from spec_engine.language.values import UNKNOWN, Missing, Record, Value
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.fields import Model, UnavailableError, reference


@frozen
class NamedFigures(Kind):
    """A record of named values, which a function gives as a dictionary."""

    name: str
    kinds: dict[str, Kind]

    def example(self) -> Value:
        return self.from_plain(dict.fromkeys(self.kinds, UNKNOWN), self.name)

    def from_plain(self, plain: Any, label: str) -> Value:
        return Record(self.name, label, {name: kind.to_value(plain[name], name) for name, kind in self.kinds.items()})


@frozen
class Measurement:
    """A built-in function whose first parameter is a block, and whose value is missing where it cannot be measured."""

    function: Callable[..., Any]
    about: str
    returns: Kind
    parameters: tuple[Parameter, ...]

    @property
    def name(self) -> str:
        return self.function.__name__.removeprefix("_")

    def built_in(self, scheduler: Scheduler) -> BuiltIn:
        def run(block: Model, *arguments: Any) -> Any:
            try:
                return self.function(scheduler, block, *arguments)
            except UnavailableError as error:
                return error.missing
            except SolverError as error:
                cause = f"{error}; {error.advice}" if error.advice else str(error)
                return Missing(f"`{block.label}`: {cause}", undecided=True)

        return BuiltIn(
            name=self.name, run=run, help=self.about, parameters=self.parameters, returns=self.returns, costly=True
        )


def measure(
    function: Callable[..., Any], about: str, returns: Kind, *parameters: Parameter, of: type[Model] = Vessel
) -> Measurement:
    """Declare a measure, which a spec calls by the name of `function`, without the underscore.

    `of` is the kind of block, and `parameters` are those that follow it. Before the block, `function` takes the
    scheduler, through which it does its work so that the result is cached.
    """
    measured = Parameter(of.keyword, reference(of))
    return Measurement(function=function, about=about, returns=returns, parameters=(measured, *parameters))
