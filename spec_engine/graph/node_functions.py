"""Which functions a node may call, and what the scheduler needs to know of each."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

from attrs import frozen

_Function = TypeVar("_Function", bound=Callable[..., Any])


class NodeFunctionError(TypeError):
    """A node was given something that cannot be known by its name."""

    advice = "define a function at the top level of a module, and give it all that varies as inputs of the node"


@frozen(kw_only=True)
class Hints:
    runs_nodes: bool = False
    stays_here: bool = False
    runs_any_code: bool = False
    shares_preparation: bool = False
    keeps: Callable[[Any], bool] | None = None

    @property
    def can_be_sent(self) -> bool:
        return not (self.runs_nodes or self.stays_here)


_NO_HINTS = Hints()
_declared: dict[Callable[..., Any], Hints] = {}


def node_function(
    *,
    runs_nodes: bool = False,
    stays_here: bool = False,
    runs_any_code: bool = False,
    shares_preparation: bool = False,
    keeps: Callable[[Any], bool] | None = None,
) -> Callable[[_Function], _Function]:
    """Declare a node's function with its hints. A pure function of its inputs needs none.

    - `runs_nodes`: it finds further nodes as it goes, and is given a keyword `scheduler` to run them with.
    - `stays_here`: its inputs mean nothing in another process, as with a file that it reads bit by bit.
    - `runs_any_code`: it calls more of this program than its module imports, so any change may change its output.
    - `shares_preparation`: it is quick only once another call has prepared something, so it is cached however quick.
    - `keeps`: says of an output whether it may be used again.
    """

    def declare(function: _Function) -> _Function:
        _declared[function] = Hints(
            runs_nodes=runs_nodes,
            stays_here=stays_here,
            runs_any_code=runs_any_code,
            shares_preparation=shares_preparation,
            keeps=keeps,
        )
        return function

    return declare


def hints_of(function: Callable[..., Any]) -> Hints:
    return _declared.get(function, _NO_HINTS)


def full_name(function: Callable[..., Any]) -> str:
    """The name by which hashes, the cache and other processes know a function.

    Raises `NodeFunctionError` unless that name leads back to this very function. Two closures of one function have
    the same name, as have one method of two objects, so the second would be given the first one's output.
    """
    module = getattr(function, "__module__", None) or ""
    name = getattr(function, "__qualname__", None)
    if name is None:
        raise NodeFunctionError(f"a solver node cannot call a `{type(function).__name__}` object, which has no name")
    found: object = sys.modules.get(module)
    for part in name.split("."):
        found = getattr(found, part, None)
    if found != function:
        raise NodeFunctionError(
            f"a solver node cannot call `{name}` of {module}: a closure, a lambda or an object's method holds values "
            "that are not among the node's inputs, so two of them could not be told apart"
        )
    return f"{module}.{name}"
