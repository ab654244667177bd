"""How a built-in function that measures a block is made."""

from collections.abc import Callable
from typing import Any

from attrs import frozen

from solvers.common import SolverError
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


def measure(
    function: Callable[..., Any], about: str, returns: Kind, *parameters: Parameter, of: type[Model] = Vessel
) -> BuiltIn:
    """A built-in function whose first parameter is a block, and whose value is missing where it cannot be measured.

    A spec calls it by the name of `function`, without the underscore. `of` is the kind of block, and `parameters`
    are those that follow it.
    """

    def run(block: Model, *arguments: Any) -> Any:
        try:
            return function(block, *arguments)
        except UnavailableError as error:
            return error.missing
        except SolverError as error:
            cause = f"{error}; {error.advice}" if error.advice else str(error)
            return Missing(f"`{block.label}`: {cause}", undecided=True)

    name = function.__name__.removeprefix("_")
    measured = Parameter(of.keyword, reference(of))
    return BuiltIn(name=name, run=run, help=about, parameters=(measured, *parameters), returns=returns, costly=True)
