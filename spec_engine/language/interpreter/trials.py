"""Trying a function on unknown values, which finds its mistakes, and tells at once if its work would pass the limit."""

from collections.abc import Hashable, Iterable, Sequence

from attrs import define, field

from spec_engine.language import limits, syntax
from spec_engine.language.values import Function, ListValue, Missing, ObjectValue, Quantity, Text, TupleValue, Value
from spec_engine.language.workings import Working

# A call of fewer steps is as quick to make again as to look up.
COSTLY_STEPS = 1000
# A list or a tuple of more values is taken to differ from every other.
_LARGEST_MARKED = 100


@define
class Trials:
    """The costly calls that trials have made. One is not made again, but its steps are counted again.

    So where each function calls the one before it twice, the steps double with each function, and the time does not.
    """

    depth: int = 0
    """How many trials are under way."""
    made_once: set[Hashable] = field(factory=set)
    """The first call may also have worked out names outside the function, so the steps of the second are kept."""
    repeatable: dict[Hashable, tuple[Working, int]] = field(factory=dict)
    """The working and the steps of each call that has been made twice."""

    def note(self, mark: Hashable, working: Working, steps: int) -> None:
        if steps > COSTLY_STEPS:
            if mark in self.made_once:
                self.repeatable[mark] = working, steps
            self.made_once.add(mark)


def first_with_too_many_calls(statements: Sequence[syntax.Statement]) -> syntax.Let | None:
    """The function whose trial is bound to pass the limit on steps, going by the text alone.

    Checking visits every branch, so each call that is written is made at least once.
    """
    lets = [statement for statement in statements if isinstance(statement, syntax.Let)]
    functions = {let.name.text: let for let in lets if let.parameters is not None and not let.span.source.shipped}
    counts: dict[str, int] = {}

    def calls_in(name: str) -> int:
        if name not in counts:
            counts[name] = 0  # A function that calls itself is refused for that.
            counts[name] = 1 + sum(calls_in(inner) for inner in _names_called(functions[name]) if inner in functions)
        return counts[name]

    steps = 0
    for name, function in functions.items():
        steps += limits.STEPS_FOR_A_NAME * calls_in(name)
        if steps > limits.STEPS:
            return function
    return None


def _names_called(function: syntax.Let) -> list[str]:
    """The name in each call that the function makes, but for its own parameters and variables."""
    nodes = syntax.nodes_in(function.value)
    own = {word.text for word in function.parameters or ()}
    own |= {node.variable.text for node in nodes if isinstance(node, syntax.Generator)}
    called = (node.function for node in nodes if isinstance(node, syntax.Call))
    return [name.text for name in called if isinstance(name, syntax.Name) and name.text not in own]


def marks_of(values: Iterable[Value | None]) -> Hashable:
    """Something hashable that is equal only where a function would do the same work on the values."""
    return tuple(map(_mark_of, values))


def _mark_of(value: Value | None) -> Hashable:
    match value:
        case Missing():
            return "missing", value.undecided, value.left_out, value.is_none, _mark_of(value.like)
        case Quantity():
            return repr(value.value), value.dimension, value.unit and value.unit.text
        case Text():
            return value.value, value.choices, value.origin
        case TupleValue() if value.bulk.count <= _LARGEST_MARKED:
            return "tuple", marks_of(value.items)
        case ListValue() if type(value) is ListValue and value.bulk.count <= _LARGEST_MARKED:
            return "list", marks_of(value.items), _mark_of(value.like)
        case Function() | ObjectValue() | bool() | None:
            return value
    return object()
