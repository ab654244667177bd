"""A solver call as a value."""

from __future__ import annotations

import hashlib
import inspect
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any, Generic

import attrs
import numpy as np
from attrs import frozen
from typing_extensions import TypeVar

from spec_engine.graph.node_functions import full_name

Output = TypeVar("Output", covariant=True, default=Any)
_Returned = TypeVar("_Returned")
_signature = cache(inspect.signature)


@frozen
class Identity:
    """What tells one call from another."""

    digest: str
    modules: frozenset[str]
    """Those that define its function and its inputs' classes. Their code is not in the digest."""


@frozen(eq=False)
class Node(Generic[Output]):
    """A pure, module-level function and its inputs. An input that is a node stands for that node's output.

    Inputs and outputs are plain: numbers, text, tuples, arrays and frozen attrs classes of those. An input of any
    other class must have a `digest` of its content. Nodes with equal inputs are equal, whichever analysis made them.
    """

    function: Callable[..., Output]
    inputs: tuple[Any, ...]
    guard: Node | None = None
    """See `unless`."""

    def __attrs_post_init__(self) -> None:
        full_name(self.function)

    @staticmethod
    def of(function: Callable[..., _Returned], /, *inputs: Any, **named_inputs: Any) -> Node[_Returned]:
        """The node for `function(*inputs, **named_inputs)`. Raises `NodeFunctionError` for a closure or a lambda."""
        if named_inputs:
            # By place, so that a call is the same node however it is written.
            bound = _signature(function).bind_partial(*inputs, **named_inputs)
            bound.apply_defaults()
            if bound.kwargs:
                raise TypeError(
                    f"`{function.__name__}` lacks an input, or takes {', '.join(bound.kwargs)} only by name"
                )
            inputs = bound.args
        return Node(function, inputs)

    def unless(self, guard: Node | None) -> Node[Output | None]:
        """The same call, but that it is not made, and gives None, if the output of `guard` is true."""
        return Node(self.function, self.inputs, guard)

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def needs(self) -> list[Node]:
        return [value for value in (self.guard, *self.inputs) if isinstance(value, Node)]

    @cached_property
    def identity(self) -> Identity:
        hasher = _Hasher()
        hasher.modules.add(self.function.__module__)
        hasher.add(full_name(self.function))
        for value in (self.guard, *self.inputs):
            if isinstance(value, Node):
                hasher.add_identity(value.identity)
            else:
                hasher.add(value)
        return hasher.identity()

    @property
    def digest(self) -> str:
        return self.identity.digest

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)


@frozen(eq=False)
class Shared(Generic[Output]):
    """A large input of many nodes, hashed once for them all."""

    value: Output

    @cached_property
    def identity(self) -> Identity:
        hasher = _Hasher()
        hasher.add(self.value)
        return hasher.identity()


class _Hasher:
    def __init__(self) -> None:
        self._content = hashlib.sha256()
        self.modules: set[str] = set()

    def identity(self) -> Identity:
        return Identity(self._content.hexdigest(), frozenset(self.modules))

    def add(self, value: Any) -> None:
        cls = type(value)
        if isinstance(value, float):
            # Rounded so that 300 mm and 0.1 m + 0.2 m are one input.
            self._write(f"{value + 0.0:.14e}".encode())
        elif value is None or isinstance(value, str | int):
            self._write(repr(value).encode())
        elif isinstance(value, np.ndarray):
            if value.dtype.hasobject:  # its bytes are addresses
                raise TypeError("a solver node cannot take an array of objects as an input")
            self._write(f"array {value.dtype} {value.shape}".encode())
            self._write(value.tobytes())
        elif isinstance(value, np.generic):
            self.add(value.item())
        elif isinstance(value, tuple):
            if cls is not tuple:
                self._add_class(cls)
            self._write(f"tuple {len(value)}".encode())
            for item in value:
                self.add(item)
        elif isinstance(value, Shared):
            self.add_identity(value.identity)
        elif isinstance(value, Node):
            raise TypeError("a solver node cannot take a node inside another value: make that an input by itself")
        elif hasattr(value, "digest"):
            self._add_class(cls)
            self._write(f"digest {value.digest}".encode())
        elif attrs.has(cls):
            self._add_class(cls)
            self.add(tuple(getattr(value, field.name) for field in attrs.fields(cls)))
        else:
            raise TypeError(f"a solver node cannot take {cls.__name__} as an input: use a number, text, tuple or array")

    def add_identity(self, identity: Identity) -> None:
        self.modules |= identity.modules
        self._write(f"digest {identity.digest}".encode())

    def _add_class(self, cls: type) -> None:
        self.modules.add(cls.__module__)
        self._write(f"{cls.__module__}.{cls.__qualname__}".encode())

    def _write(self, piece: bytes) -> None:
        # With its length, so that no two runs of pieces give the same bytes.
        self._content.update(len(piece).to_bytes(8, "little"))
        self._content.update(piece)
