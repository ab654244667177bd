"""Results that are called, such as `response.rao("heave", 10 s, 180 deg)`."""

from collections.abc import Callable
from typing import Any

from attrs import frozen

from solvers.common import SolverError
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import Kind, Words
from spec_engine.language.values import UNKNOWN, Missing, Record, Text, Value, missing_in


@frozen(eq=False)
class FunctionOf(Kind):
    """A result that is called. Its plain form is a Python function, which raises `SolverError` if it has no answer."""

    parameters: tuple[Parameter, ...]
    gives: Callable[..., Kind]
    """The kind of the answer, from the arguments that are choices."""

    @property
    def noun(self) -> str:
        return f"a function of ({', '.join(parameter.name for parameter in self.parameters)})"

    def example(self) -> Value:
        return self.from_plain(None, "this result")

    def from_plain(self, plain: Any, label: str) -> Value:
        def run(*values: Value | None) -> Value:
            given = [
                (parameter, value)
                for parameter, value in zip(self.parameters, values, strict=True)
                if value is not None
            ]
            choices = [value for parameter, value in given if isinstance(parameter.kind, Words)]
            if unknown := missing_in(*choices):
                return unknown.standing_for(None)
            kind = self.gives(*(choice.value for choice in choices if isinstance(choice, Text)))
            if gap := missing_in(*(value for _, value in given)):
                return gap.standing_for(kind.example())
            if plain is None:
                return UNKNOWN.standing_for(kind.example())
            try:
                return kind.to_value(plain(*(parameter.kind.to_plain(value) for parameter, value in given)), label)
            except SolverError as error:
                return Missing(f"{label}: {error}", kind.example(), undecided=True)

        return BuiltIn(label.rpartition(".")[2], run, "", self.parameters, sees_missing=True, is_result=True)

    def tabulated(self, function: Value) -> Value | None:
        """The function's value for each choice, if choices are all that it takes."""
        kinds = [parameter.kind for parameter in self.parameters if isinstance(parameter.kind, Words)]
        if len(kinds) < len(self.parameters) or not isinstance(function, BuiltIn):
            return None

        def table(*chosen: Text) -> Value:
            if len(chosen) == len(kinds):
                return function.run(*chosen)
            choices = kinds[len(chosen)].choices
            return Record("results", function.name, {choice: table(*chosen, Text(choice)) for choice in choices})

        return table()
