"""Sweeps and limits. Expected values are closed forms for a box, or plain arithmetic."""

from pathlib import Path

import numpy as np
import pytest

import spec_engine
from helpers import PONTOON, ROOT, errors, run
from solvers.geometry.primitives import box
from solvers.hydrostatics import shifting_kg
from solvers.hydrostatics.floating import Body, heeled, upright
from solvers.hydrostatics.levers import ACCURACY, lever_curve
from spec_engine.graph.scheduler import Scheduler

BOX = """let kg = 3 m
let draught = 3 m
vessel barge { hull = box((0, 60) m, (-6, 6) m, (0, 8) m) }
loading laden { vessel = barge, weight all { mass = 720 m^2 * draught * 1025 kg/m^3, cog = (30 m, 0 m, kg) } }
analysis afloat: equilibrium { loading = laden }
constraint stiff { clause "gm" { require afloat.gm >= 0.5 m } }
"""
LIMIT = "limit top { vary kg { between = (2, 7) m }, checks = [stiff] }"


def highest_kg(draught):
    return draught / 2 + 12 / draught - 0.5


def warnings(result):
    return " ".join(result.to_dict()["warnings"])


def test_a_grid_has_a_row_for_each_variant_and_one_that_sinks_says_so():
    result = run(
        BOX
        + "sweep s { vary draught { values = [2, 9] m }, vary kg { values = [3, 6.7] m }, record { gm = afloat.gm }, checks = [stiff] }"
    )
    table = result.value("s.table")
    assert (table["draught"], table["kg"]) == ([2, 2, 9, 9], [3, 6.7, 3, 6.7])
    assert table["gm"] == [pytest.approx(4), pytest.approx(0.3), None, None]
    assert table["verdict"] == ["pass", "fail", "incomplete", "incomplete"] and "sinks" in table["cause"][2]
    assert (result.verdict, result.value("s.passing.kg")) == ("pass", [3])


@pytest.mark.slow
def test_a_limit_passes_and_just_beyond_it_fails():
    result = run(BOX + LIMIT)
    value = result.value("top.value")
    assert highest_kg(3) - 5e-5 <= value <= highest_kg(3) + 1e-9 and result.value("top.governing") == "gm"
    assert [run(BOX, set={"kg": f"{kg!r} m"}).verdict for kg in (value, value + 1e-4)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("condition", "vary", "outcome", "value", "words"),
    [
        ("x >= 3.3", "between = (0, 10)", "edge", 3.3, ""),
        ("x <= 3.3", "between = (10, 0)", "edge", 3.3, ""),
        ("floor(x) < 4", "between = (0, 10)", "edge", 4, ""),
        ("x >= 3.3", "values = [1, 3, 5, 8]", "edge", 5, ""),
        ("abs(x - 5) >= 1.5", "between = (0, 10)", "edge", 3.5, "more than one crossing"),
        ("abs(x - 5) <= 1.5", "between = (0, 10)", "edge", 6.5, "more than one crossing"),
        ("sqrt(4.5 - x) >= 0", "between = (0, 10)", "edge", 4.5, "cannot pass"),
        ("x < 20", "between = (0, 10)", "all_pass", None, "All of the range passes"),
        ("x > 20", "between = (0, 10)", "none_pass", None, "None of the range passes"),
        ("1 < 2", "between = (0, 10)", "all_pass", None, "reaches none"),
    ],
)
def test_what_a_limit_can_find(condition, vary, outcome, value, words):
    result = run(f"let x = 1\nconstraint c {{ require {condition} }}\nlimit l {{ vary x {{ {vary} }}, checks = [c] }}")
    assert result.value("l.outcome") == outcome and words in warnings(result)
    if value is None:
        with pytest.raises(spec_engine.MissingValueError, match="no edge"):
            result.value("l.value")
    else:
        assert result.value("l.value") == pytest.approx(value, abs=1e-4)


@pytest.mark.parametrize(
    "body", ["require v.deadweight > x * 1 t", "applies = x < 0, require true", "require l.value > x"]
)
def test_only_a_pass_is_a_pass(body):
    text = f"let x = 1\nvessel v {{ }}\nconstraint c {{ {body} }}\nlimit l {{ vary x {{ between = (1, 9) }}, checks = [c] }}"
    assert run(text + "\nconstraint user { require l.highest > 0 }").verdicts["user"] == "incomplete"


def test_a_value_that_the_spec_would_be_refused_for_does_not_pass():
    text = """let limit_kw = 500 kW
    network n { kind = "ac", voltage = 690 V, frequency = 50 Hz }
    vessel v { main_engine e { mcr = 1000 kW, limited_mcr = limit_kw } }
    constraint c { require v.e.limited_mcr > 1 kW }
    sweep s { vary limit_kw { values = [-5, 900, 1100] kW }, checks = [c] }"""
    assert run(text).value("s.table.verdict") == ["incomplete", "pass", "incomplete"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("study", "curve"),
    [
        (f"sweep s {{ vary draught {{ values = [2, 3, 4] m }}, {LIMIT} }}", "s.table.top"),
        (
            f"sweep s {{ vary draught {{ values = [2, 3, 4] m }}, {LIMIT}, record {{ most = top.value }} }}",
            "s.table.most",
        ),
        (
            f"{LIMIT}\nsweep s {{ vary draught {{ values = [2, 3, 4] m }}, record {{ most = top.value }} }}",
            "s.table.most",
        ),
        (
            """for d in [2, 3, 4] m {
              loading even { vessel = barge, weight all { mass = 720 m^2 * d * 1025 kg/m^3, cog = (30 m, 0 m, kg) } }
              analysis level: equilibrium { loading = even }
              constraint enough { require level.gm >= 0.5 m }
              limit top { vary kg { between = (2, 7) m }, checks = [enough] }
            }""",
            "top.value",
        ),
    ],
    ids=["inside", "inside and recorded", "recorded", "in a loop"],
)
def test_the_limiting_kg_curve(study, curve):
    result = run(BOX + study)
    assert result.value(curve) == pytest.approx([highest_kg(draught) for draught in (2, 3, 4)], abs=1e-4)
    assert "Limiting " in (page := result.to_html()) and ">Passes<" in page


def test_cases_come_from_a_table_and_blocks_can_be_varied(tmp_path):
    (tmp_path / "cases.csv").write_text("name,mass [t]\nlight,1\nblank,\nheavy,3\n")
    text = """let mass = 2 t
    vessel a { deadweight = mass }, vessel b { deadweight = 10 * mass }
    let ship = a
    sweep s { cases = csv("cases.csv"), vary ship { values = [a, b] }, record { carried = ship.deadweight } }"""
    table = run(text, tmp_path).value("s.table")
    assert (table["name"][::2], table["carried"]) == (["light", "blank", "heavy"], [1e3, 1e4, None, None, 3e3, 3e4])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("study", "words"),
    [
        ("sweep s { vary kgg { values = [1] m } }", "did you mean `kg`"),
        ("sweep s { vary kg { values = [1] t } }", "needs a length"),
        ("sweep s { vary kg { between = (1, 2) m } }", "needs `values`"),
        ("sweep s { record { gm = afloat.gm } }", "varies nothing"),
        ("sweep s { vary kg { values = [1] m }, record { gm = afloat.gmm } }", "did you mean `gm`"),
        ("sweep s { vary kg { values = [1] m }, record { kg = afloat.kg } }", "column `kg` already"),
        ("sweep s { vary kg { values = [1] m }, record { hull = barge.hull } }", "cannot hold a shape"),
        ("sweep s { vary kg { values = [1] m }, checks = [afloat] }", "checks and constraints"),
        ("sweep s { cases = table {\n| kg [m] | draft [m] |\n| 1 | 2 |\n} }", "did you mean `draught`"),
        ("sweep s { vary kg { values = [1] m } }\nlet x = s.table.gm", "no column `gm`"),
        ("limit l { vary kg { between = (1, 2) m } }", "no `checks`"),
        ("limit l { checks = [stiff] }", "one `vary`"),
        ("limit l { vary kg { between = (1, 1) m }, checks = [stiff] }", "the same"),
        ("limit l { vary kg { between = (1, 2) m }, checks = [stiff], tolerance = 1 t }", "of the kind"),
        (LIMIT + "\nlet x = top.value + 1 t", "mass"),
    ],
)
def test_mistakes_are_found_before_any_solver(study, words):
    assert words in str(errors(BOX + study)[0])


@pytest.mark.slow
def test_a_variant_repeats_only_the_nodes_that_its_change_reaches(solved):
    text = BOX + "let most = 4 m\nconstraint berth { require afloat.draught <= most }\n"
    spec_engine.loads(
        text
        + "sweep s { vary kg { values = [3, 4] m }, vary most { values = 1 m .. 100 m step 1 m }, checks = [berth] }",
        cache=False,
    ).run()
    assert (solved.count("upright"), solved.count("deck_edge")) == (2, 1)


def test_an_interrupted_study_goes_on_from_the_cache(solved, monkeypatch, tmp_path):
    monkeypatch.setenv("MSPEC_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("spec_engine.graph.scheduler._WORTH_KEEPING", 0)
    text, counting = (
        BOX + "sweep s { vary kg { values = 1 m .. 2.9 m step 0.1 m }, record { gm = afloat.gm } }",
        Scheduler._run_here,
    )

    def interrupted(graph, node):
        if solved.count("judge_variants") == 12 and node.name == "judge_variants":
            raise KeyboardInterrupt
        counting(graph, node)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Scheduler, "_run_here", interrupted)
        run(text)
    assert (
        run(text).value("s.table.gm") == pytest.approx(5.5 - np.arange(1, 2.95, 0.1))
        and solved.count("judge_variants") == 20
    )


def test_a_file_that_only_a_variant_reads_is_an_input_and_is_never_stale(here, monkeypatch):
    monkeypatch.setattr("spec_engine.graph.scheduler._WORTH_KEEPING", 0)
    text = 'let file = "a.csv"\nlet total = sum(csv(file).x)\nsweep s { vary file { values = ["a.csv", "b.csv"] }, record { sum_of = total } }'
    Path("a.csv").write_text("x\n1\n")
    for number in (2, 3):
        Path("b.csv").write_text(f"x\n{number}\n")
        result = run(text)
        assert result.value("s.table.sum_of") == [1, number] and result.to_dict()["inputs"][-1]["path"] == "b.csv"


@pytest.mark.parametrize("seed", range(4))
def test_a_curve_raised_from_the_shared_one_follows_true_positions(seed):
    random = np.random.default_rng(seed)
    cog = (40 + random.uniform(-2, 2), random.uniform(-0.2, 0.2), random.uniform(2, 6))
    body = Body(box((0, 80), (-6, 6), (0, 7)), random.uniform(1.5e6, 5e6), cog, 1025.0)
    shared, level = shifting_kg.shared_circle(shifting_kg.on_grid(body)), upright(body)
    raised = shifting_kg.circle_near(body, level, shared)
    heels = np.sort(random.uniform(-np.pi, np.pi, 60))
    assert (
        shared is not None and np.abs(lever_curve(raised)(heels) - heeled(body, heels, raised).gz).max() < ACCURACY * 12
    )


def test_the_scenarios_of_karczewski_and_piatek_have_the_published_trends():
    result = spec_engine.run(ROOT / "specs/examples/float_study/float_study.mspec")

    def change(sweep, column):
        values = result.value(f"[row.{column} for row in {sweep}.table if row.breadth == 7 m]")
        return values[-1] - values[0]

    assert change("by_density", "residual_freeboard") < -0.5 and change("by_density", "gm") < 0
    assert 0 < change("by_depth", "heel") < np.radians(2) and change("by_depth", "residual_freeboard") > 0
    assert change("by_both", "heel") > 0 and change("by_both", "gm") < -1


@pytest.mark.slow
def test_a_value_that_only_an_inner_limit_reads_is_not_called_idle():
    inner = f"sweep s {{ vary draught {{ values = [3, 4] m }}, vary idle {{ values = [1] }}, {LIMIT} }}"
    text = warnings(run(BOX + "let idle = 0\n" + inner))
    assert "`idle` reaches none" in text and "`draught` reaches none" not in text


@pytest.mark.slow
def test_the_limiting_wave_height_by_period_and_heading_follows_from_linearity():
    result = run(f"""let height = 1 m, let period = 8 s, let heading = 0 deg
        vessel v {{ hull = {PONTOON["hull"]} }}
        loading l {{ vessel = v, weight all {{ mass = 320 t, cog = (0, 0, 0) m, radii = (3, 6, 6) m }} }}
        environment e {{ waves sea: jonswap {{ hs = height, tp = period, gamma = 2, heading = heading }} }}
        analysis r: motions {{ loading = l, environment = e, panel_size = 2 m }}
        constraint calm {{ require r.rms("heave") <= 0.4 m }}
        sweep s {{
          vary period {{ values = [7, 10] s }}, vary heading {{ values = [90, 180] deg }}
          record {{ heave = r.rms("heave") }}
          limit highest {{ vary height {{ between = (0.5, 5) m }}, checks = [calm], samples = 3 }}
        }}""")
    table = result.value("s.table")
    assert table["highest"] == pytest.approx([0.4 / heave for heave in table["heave"]], abs=1e-4)
    assert "Limiting highest against period" in result.to_html()
