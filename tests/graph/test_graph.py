import subprocess
import sys

import pytest

import spec_engine
from helpers import BARGE, run
from spec_engine.graph.nodes import Node


@pytest.mark.slow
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


def test_one_graph_leads_from_a_solver_to_the_requirement_that_rests_on_it():
    result = run(
        BARGE
        + """
    analysis a: equilibrium { loading = laden }
    analysis b: hydrostatics { vessel = barge, draught = 1 m }
    constraint c { require a.freeboard > 1 m }"""
    )
    graph = result._evaluation.graph
    (requirement,) = result._outcome.checks[0].requirements
    solvers = {vertex.name for vertex in graph.upstream([requirement.working]) if isinstance(vertex, Node)}
    assert solvers == {"upright", "deck_edge", "equilibrium"}
    a, b = (analysis.solution for analysis in result._outcome.analyses)
    assert requirement.working in graph.downstream([a]) - graph.downstream([b])


@pytest.mark.slow
def test_checking_a_spec_does_not_import_networkx():
    script = f"import sys, spec_engine; spec_engine.loads({BARGE + 'analysis a: stability { loading = laden }'!r}); sys.exit('networkx' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
