"""The order, the failures and the hints of nodes. networkx's own searches are the oracle for what reaches what."""

import random

import networkx
import pytest

from solvers.common import SolverError
from spec_engine.graph.dependencies import DependencyGraph
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Failure, Scheduler
from spec_engine.graph.workers import Done, Workers

calls = []


@pytest.fixture(autouse=True)
def _no_calls_yet():
    calls.clear()


def halve(number):
    if number % 2:
        raise SolverError("it is odd")
    return number // 2


def step(name, fails, *_):
    calls.append(name)
    if fails:
        raise SolverError(f"step {name} fails")
    return name


@node_function(runs_nodes=True)
def halve_each(numbers, *, scheduler):
    return tuple(scheduler.each([Node.of(halve, number) for number in numbers], "Halving"))


def undeclared(number, *, scheduler=None):
    return scheduler is None


@node_function(stays_here=True)
def homebound(number):
    return number


@node_function(keeps=lambda output: output > 0)
def fleeting(number):
    calls.append(number)
    return number


class Eager(Workers):
    """Takes all that it is offered."""

    def pays(self, seconds, count):
        return True

    def run(self, nodes, most):
        for node in nodes:
            calls.append(node.name)
            yield node, Done(output=(node.function(*node.inputs),))

    def close(self):
        pass


def test_a_failure_reaches_its_dependants_and_nothing_else():
    nodes = [Node.of(halve, Node.of(halve, 3)), Node.of(halve, Node.of(halve, 8)), Node.of(halve, "text")]
    odd, even, faulty = Scheduler().solve(nodes).values()
    assert (odd, even) == (Failure("it is odd"), 2)
    assert "the solver `halve` failed" in faulty.cause


@pytest.mark.parametrize("seed", range(8))
def test_any_graph_runs_in_order_and_only_as_far_as_it_is_wanted_and_sound(seed):
    chance = random.Random(seed)
    shape = networkx.DiGraph()
    nodes = []
    failing = set(chance.sample(range(30), 3))
    for name in range(30):
        needs = chance.sample(range(name), min(name, chance.randrange(3)))
        shape.add_node(name)
        shape.add_edges_from((need, name) for need in needs)
        nodes.append(Node.of(step, name, name in failing, *(nodes[need] for need in needs)))
    wanted = chance.sample(range(30), 8)
    graph = DependencyGraph()
    graph.add_plan(nodes)

    outputs = Scheduler().solve([nodes[name] for name in wanted], graph)

    needed = set(wanted).union(*(networkx.ancestors(shape, name) for name in wanted))
    blocked = set().union(*(networkx.descendants(shape, name) for name in failing))
    assert sorted(calls) == sorted(needed - blocked)
    assert all(calls.index(need) < calls.index(name) for name in calls for need in shape.predecessors(name))
    assert {name for name in wanted if isinstance(outputs[nodes[name]], Failure)} == set(wanted) & (failing | blocked)


def test_the_cause_is_that_of_the_first_input_that_failed():
    late = Node.of(step, "late", True, Node.of(step, "sound", False))
    both = Node.of(step, "both", False, late, Node.of(step, "early", True))
    assert Scheduler().solve([both])[both] == Failure("step late fails")


@pytest.mark.parametrize(("guard", "output"), [(0, "work"), (2, None), (3, Failure("it is odd"))])
def test_a_guard_skips_a_node_or_lets_it_run_or_fails_it(guard, output):
    node = Node.of(step, "work", False).unless(Node.of(halve, guard))
    assert Scheduler().solve([node])[node] == output
    assert calls == (["work"] if output == "work" else [])


def test_only_a_function_that_is_declared_so_is_given_the_scheduler():
    nodes = [Node.of(halve_each, (2, 4)), Node.of(halve_each, (2, 5)), Node.of(undeclared, 1)]
    assert list(Scheduler().solve(nodes).values()) == [(1, 2), Failure("it is odd"), True]


def test_a_failure_that_a_plan_left_is_never_handed_out_as_an_output():
    scheduler = Scheduler()
    odd = Node.of(halve, 3)
    scheduler.solve([odd])
    for ask in (lambda: scheduler.each([odd], "Halving"), lambda: scheduler.call(odd)):
        with pytest.raises(SolverError, match="it is odd"):
            ask()


def test_a_node_that_runs_others_or_needs_this_process_is_never_sent():
    Scheduler(workers=Eager()).solve([Node.of(homebound, 1), Node.of(halve_each, (2, 4))])
    assert calls == ["halve", "halve"]


def test_an_output_that_may_not_be_kept_is_worked_out_again():
    scheduler = Scheduler()
    for _ in range(2):
        assert scheduler.each([Node.of(fleeting, 0), Node.of(fleeting, 1)], "Twice") == [0, 1]
    assert calls == [0, 1, 0]
