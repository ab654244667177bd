import pickle

import pytest

import spec_engine
from helpers import BARGE, run
from solvers.common import SolverError
from solvers.geometry import primitives
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Failure, Scheduler


def halve(number):
    if number % 2:
        raise SolverError("it is odd")
    return number // 2


def test_nodes_are_equal_by_content_and_survive_a_trip_to_another_process():
    first, second, other = (
        Node.of(halve, primitives.box((0, 1), (0, 1), (0, 1)), size) for size in (0.3, 0.1 + 0.2, 0.31)
    )
    assert first == second == pickle.loads(pickle.dumps(first)) != other


def test_a_failure_reaches_its_dependants_and_nothing_else():
    graph, nodes = (
        Scheduler(),
        [Node.of(halve, Node.of(halve, 3)), Node.of(halve, Node.of(halve, 8)), Node.of(halve, "text")],
    )
    graph.solve(nodes)
    assert [graph.outputs[node] for node in nodes[:2]] == [Failure("it is odd"), 2]
    assert "the solver `halve` failed" in graph.outputs[nodes[2]].cause


def test_equal_nodes_run_once_whichever_analysis_wants_them(solved):
    run(
        BARGE
        + """
    loading same { vessel = barge, weight cargo { mass = 6_400_000 kg, cog = (45_000, 0, 7000) mm } }
    analysis a: stability { loading = laden }
    analysis b: stability { loading = same, heels = [10] deg }
    analysis c: equilibrium { loading = laden }"""
    )
    assert sorted(solved) == [
        "bulwark_thickness",
        "circle_near",
        "deck_edge",
        "equilibrium",
        "held_upright",
        "shared_circle",
        "side_areas",
        "sides",
        "upright",
    ]


def test_checking_solves_nothing_and_an_error_stops_every_solver(solved):
    spec_engine.loads(BARGE + "analysis a: stability { loading = laden }").graph()
    with pytest.raises(spec_engine.SpecError):
        run(BARGE + "analysis a: stability { loading = laden }\nconstraint c { require a.gm > 1 t }")
    assert solved == []


def test_only_what_is_asked_for_runs(solved):
    text = (
        BARGE
        + """
    analysis a: stability { loading = laden }
    for d in [1, 2] m {
      analysis level: hydrostatics { vessel = barge, draught = d }
      constraint c { require level.volume > 0 m^3 }
    }"""
    )
    result = run(text, only="c[2 m]")
    assert (solved, result.verdicts, list(result.to_dict()["analyses"])) == (
        ["at_draught"],
        {"c[2 m]": "pass"},
        ["level[2 m]"],
    )
    assert "does not cover the whole spec" in str(result)


def test_a_result_can_feed_the_very_vessel_that_gave_it():
    result = run("""
    vessel v {
      hull = box(x = (0, 20) m, y = (-4, 4) m, z = (0, 4) m)
      weight all { mass = design.displacement, cog = (design.lcb, 0 m, 2 m) }
    }
    analysis design: hydrostatics { vessel = v, draught = 1.7 m }
    loading l { vessel = v }
    analysis afloat: equilibrium { loading = l }""")
    assert result.value("afloat.draught") == pytest.approx(1.7)


def test_a_missing_field_spoils_only_what_reads_it():
    result = run("""
    vessel v { hull = box(x = (0, 2) m, y = (0, 2) m, z = (0, 2) m), deadweight = 1 t / 0 }
    vessel bare { }
    analysis fine: hydrostatics { vessel = v, draught = 1 m }
    analysis spoilt: hydrostatics { vessel = bare, draught = 1 m }""")
    analyses = result.to_dict()["analyses"]
    assert (analyses["fine"]["complete"], "`bare.hull` is not given" in analyses["spoilt"]["cause"]) == (True, True)


def test_the_graph_shows_values_solvers_and_checks(snapshot):
    spec = spec_engine.loads(
        BARGE
        + """
    analysis a: stability { loading = laden }
    let deeper = a.equilibrium.draught + 1 m
    analysis b: hydrostatics { vessel = barge, draught = deeper }
    check general: imo.is_code_2008.general { stability = a }"""
    )
    assert spec.graph() == snapshot
    assert '"a" -> "deeper";' in spec.graph(dot=True)
