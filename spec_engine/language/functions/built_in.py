"""How a built-in function is declared and applied."""

from collections.abc import Callable, Sequence
from typing import Any

from attrs import frozen
from numpy.typing import NDArray

from spec_engine.language import columns
from spec_engine.language.cells import Cells
from spec_engine.language.diagnostics import InputError
from spec_engine.language.kinds import ANYTHING, Kind
from spec_engine.language.values import Function, ListValue, Value, missing_in, spreading

REQUIRED: Any = object()


@frozen
class Parameter:
    """One argument of a built-in function."""

    name: str
    kind: Kind = ANYTHING
    default: Any = REQUIRED
    by_name: bool = False
    """It can be given only as `name = value`."""
    advice: str = ""
    """What to say when it is left out."""
    by_cell: bool = False
    """It may be given a list instead, and the function then gives a list."""

    @property
    def usage(self) -> str:
        return self.name if self.default is REQUIRED else f"{self.name} = …"


@frozen(eq=False)
class BuiltIn(Function):
    """A function of the language that is written in Python."""

    name: str
    run: Callable[..., Any]
    help: str
    parameters: tuple[Parameter, ...] | None
    """Its parameters, or None for a function that takes any number of values."""
    returns: Kind | None = None
    """The kind of its result. With one, `run` takes and gives plain values, and is not called when one is missing."""
    sees_missing: bool = False
    """`run` deals with missing values itself."""
    costly: bool = False
    """It reads a file or builds a mesh, so it is not run merely to check a branch that is not taken."""
    is_result: bool = False
    """It stands for a solver's result, so workings show its value in its place."""
    usage: str = ""
    """What its signature shows between the brackets, if not its parameters."""
    on_arrays: columns.ArrayOperation | None = None
    """The twin of `run` for lists. It is given `Cells` for the parameters that go `by_cell`."""

    @property
    def signature(self) -> str:
        shown = ", ".join(parameter.usage for parameter in self.parameters or ())
        return f"{self.name}({self.usage or shown})"

    def apply(self, arguments: dict[str, Value]) -> Value:
        """The result for these arguments, which are of their parameters' kinds already."""
        if self.returns is not None:
            return self._apply_to_plain_values(arguments, self.returns)
        defaults = {parameter.name: parameter.default for parameter in self.parameters or ()}

        def run(*values: Value) -> Value:
            given = dict(zip(arguments, values, strict=True))
            return self.run(*(defaults | given).values())

        if self.sees_missing:
            return run(*arguments.values())
        return spreading(run, *arguments.values())

    def apply_by_cell(self, arguments: dict[str, Value]) -> Value:
        """The result where the arguments that go `by_cell` may be lists."""
        parameters = self.parameters or ()
        names = [parameter.name for parameter in parameters if parameter.by_cell and parameter.name in arguments]
        operands = [arguments[name] for name in names]
        if not any(map(columns.is_list, operands)):
            return columns.of_unknown_shape(self.apply(arguments), *operands)

        def on_values(*cells: Value) -> Value:
            return self.apply(arguments | dict(zip(names, cells, strict=True)))

        def on_arrays(*cells: Cells) -> NDArray[Any] | None:
            assert self.on_arrays
            defaults = {parameter.name: parameter.default for parameter in parameters}
            return self.on_arrays(*(defaults | arguments | dict(zip(names, cells, strict=True))).values())

        if missing := missing_in(*(value for name, value in arguments.items() if name not in names)):
            like = on_values(*map(columns.example_cell, operands))
            return missing.standing_for(ListValue((), missing.standing_for(like).like))
        return columns.by_cell(on_values, on_arrays if self.on_arrays else None, *operands)

    def _apply_to_plain_values(self, arguments: dict[str, Value], returns: Kind) -> Value:
        if missing := missing_in(*arguments.values()):
            return missing.standing_for(returns.example())
        plain_values = []
        for parameter in self.parameters or ():
            if parameter.name in arguments:
                plain_values.append(parameter.kind.to_plain(arguments[parameter.name]))
            else:
                plain_values.append(parameter.default)
        return returns.to_value(self.run(*plain_values), self.name)

    def apply_freely(self, names: Sequence[str | None], values: Sequence[Value]) -> Value:
        """The result of a function that takes any number of values. `names` has None for a value with no name."""
        if self.sees_missing:
            return self.run(names, values)
        if any(names) or not values:
            raise InputError(f"`{self.name}` takes one or more values, without names", f"write {self.signature}")
        return spreading(self.run, *values)


class Given(Function):
    """`given` looks at the expression that it is handed, so the evaluator deals with it."""

    name = "given"
    signature = "given(value)"
    help = (
        "False for `none`, for a field that was left out and for a value that does not exist. It cannot excuse a "
        "failure."
    )
