"""A node is known by its function's name and its inputs' content, so nothing else may bear on its output."""

import functools
import pickle

import numpy as np
import pytest
from attrs import frozen

from solvers.geometry import primitives
from spec_engine.graph.node_functions import NodeFunctionError
from spec_engine.graph.nodes import Node, Shared


def scaled(value, factor=1.0, shift=0.0):
    return value * factor + shift


def scaler(factor):
    def scale(value):
        return value * factor

    return scale


def disguised(factor):
    return functools.wraps(scaled)(scaler(factor))


@frozen
class Scale:
    factor: float

    def apply(self, value):
        return value * self.factor

    __call__ = apply

    @staticmethod
    def double(value):
        return 2 * value


@functools.cache
def remembered(value):
    return value


triple = scaler(3)


def test_nodes_are_equal_by_content_and_survive_a_trip_to_another_process():
    first, second, other = (
        Node.of(scaled, primitives.box((0, 1), (0, 1), (0, 1)), size) for size in (0.3, 0.1 + 0.2, 0.31)
    )
    assert first == second == pickle.loads(pickle.dumps(first)) != other


@pytest.mark.parametrize(
    "function",
    [
        scaler(2),
        triple,
        disguised(2),
        lambda value: value,
        Scale(2).apply,
        Scale(2),
        functools.partial(scaled, factor=2),
    ],
    ids=["closure", "named closure", "closure under another's name", "lambda", "method", "object", "partial"],
)
def test_a_function_that_holds_values_of_its_own_is_refused(function):
    with pytest.raises(NodeFunctionError, match="cannot call"):
        Node.of(function, 1.0)
    with pytest.raises(NodeFunctionError):
        Node(function, (1.0,))


def test_a_function_that_its_name_leads_to_is_taken():
    assert len({Node.of(function, 1.0) for function in (scaled, Scale.double, remembered)}) == 3


def test_a_call_is_one_node_however_its_inputs_are_written():
    assert Node.of(scaled, 2.0, 1.0, 5.0) == Node.of(scaled, 2.0, shift=5.0) == Node.of(scaled, shift=5.0, value=2.0)
    assert Node.of(scaled, 2.0, shift=5.0) != Node.of(scaled, 2.0, factor=5.0)


@pytest.mark.parametrize("inputs", [{"factor": 2.0}, {"value": 1.0, "scale": 2.0}])
def test_a_named_input_that_does_not_fit_is_refused_at_once(inputs):
    with pytest.raises(TypeError):
        Node.of(scaled, **inputs)


def test_inputs_that_differ_in_any_way_give_different_nodes():
    namesake = frozen(type("Scale", (), {"__annotations__": {"factor": float}, "__module__": "elsewhere"}))
    inputs = [
        1, 1.0, True, "1", None, (1,), ((1,),), (1, ()), ((), 1), ("a", "b"), ("ab", ""), np.ones(2), np.ones((1, 2)),
        np.ones(2, int), Scale(1.0), namesake(1.0), Shared((1,)), Node.of(scaled, 1),
    ]  # fmt: skip
    nodes = [Node.of(scaled, value) for value in inputs]
    nodes.append(nodes[0].unless(nodes[1]))
    assert len(set(nodes)) == len(nodes)


@pytest.mark.parametrize("value", [[1.0], {"a": 1.0}, np.array([object()])])
def test_an_input_whose_content_cannot_be_hashed_is_refused(value):
    with pytest.raises(TypeError, match="cannot take"):
        hash(Node.of(scaled, value))
