"""Storm tensions, and moored motions. Expected values: closed forms and symmetry."""

import numpy as np
import pytest

from helpers import moored, on_mooring, run

pytestmark = pytest.mark.slow

SEA = "waves: jonswap { hs = 1.2 m * s, tp = sqrt(s) * 6 s, heading = 20 deg, duration = sqrt(s) * 3 h }\n"
STORM = SEA + "wind { speed = 15 m/s, heading = 40 deg }, current { speed = 0.4 m/s, heading = 0 deg }"
ROLL = "damping { roll = 500 kN*m*s/rad * s^4.5 }"


def storm(weather=STORM, fields="", more="", **spec):
    return run(moored(weather, loading=ROLL, **spec) + on_mooring("mooring_tensions", fields) + more)


@pytest.fixture(scope="module")
def all_round():
    more = on_mooring("mooring_statics", name="mean") + on_mooring(
        "mooring_statics", "without = [m.leg[180 deg]]", "lost"
    )
    return storm(fields='broken = "each", rotations = [0, 180, 60] deg', more=more)


def test_each_case_has_the_mean_position_that_statics_finds(all_round):
    for case, statics in (("item(r.cases, 1)", "mean"), ("item(r.broken_cases, 7)", "lost")):
        assert all_round.value(f"{case}.mean_tension") == pytest.approx(
            all_round.value(f"{statics}.peak_tension"), rel=1e-4
        )
        assert all_round.value(f"{case}.mean_offset") == pytest.approx(all_round.value(f"{statics}.offset"), rel=1e-4)


def test_the_opposite_weather_loads_the_opposite_line_alike(all_round):
    there, back = (np.array(all_round.value(f"item(r.cases, {number}).lines.max_tension")) for number in (1, 2))
    assert back == pytest.approx(np.roll(there, 2), rel=1e-4)


@pytest.mark.parametrize(("worst", "cases"), [("r", "r.cases"), ("r.damaged", "r.broken_cases")])
def test_the_governing_case_is_the_worst_of_them(all_round, worst, cases):
    tensions, names, lines = (all_round.value(f"{cases}.{name}") for name in ("max_tension", "name", "governing_line"))
    index = names.index(all_round.value(f"{worst}.governing_case"))
    assert all_round.value(f"{worst}.max_tension") == pytest.approx(tensions[index]) == pytest.approx(max(tensions))
    assert all_round.value(f"{worst}.governing_line") == lines[index]
    assert all_round.value(f"{worst}.utilisation") == pytest.approx(max(tensions) / 2e6)


def test_the_report_states_the_damping_and_what_is_not_modelled(all_round, tmp_path):
    all_round.write_html(tmp_path / "r.html")
    report = (tmp_path / "r.html").read_text("utf-8")
    for words in (
        "Line dynamics are not modelled",
        "a line that sags",
        "Damping, of critical",
        "Utilisation",
        "The mooring in plan",
        "The lines in profile",
        "Restoring force against offset",
    ):
        assert words in report


def test_nothing_depends_on_the_origin_or_the_reference_point():
    here, there = storm(), storm(shift=(30, -7, 2), vessel="reference_point = (1, 2, 9) m")
    assert there.value("r.lines.max_tension") == pytest.approx(here.value("r.lines.max_tension"), rel=2e-3)


def test_a_model_follows_froudes_law():
    full, small = storm(SEA), storm(SEA, scale=0.04)
    assert small.value("r.max_tension") == pytest.approx(0.04**3 * full.value("r.max_tension"), rel=5e-3)


def test_with_no_weather_the_greatest_tension_is_the_pretension():
    result = storm("")
    assert result.value("r.segments.max_tension") == pytest.approx(result.value("r.segments.pretension"))


def test_a_regular_wave_moves_the_fairlead_by_its_amplitude_and_has_no_slow_drift():
    result = storm(
        "waves: regular { amplitude = 0.3 m, period = 7 s, heading = 0 deg }", more=on_mooring("motions", name="w")
    )
    assert result.value("r.max_offset - r.mean_offset") == pytest.approx(
        0.3 * result.value('w.rao("surge", 7 s, 0 deg)'), rel=0.01
    )


def test_slow_motion_at_resonance_falls_with_the_root_of_the_damping():
    light, heavy = (storm(SEA, f"low_frequency_damping = {share} %") for share in (0.5, 2))
    assert heavy.value("item(r.cases, 1).surge_damping") == pytest.approx(0.02, rel=1e-3)
    assert light.value("r.line(m.leg[180 deg]).slow_motion") / heavy.value(
        "r.line(m.leg[180 deg]).slow_motion"
    ) == pytest.approx(2, rel=0.03)


def test_the_moored_natural_period_is_that_of_a_mass_on_the_stiffness_at_the_mean_position():
    text = moored("force { value = (60, 0, 0) kN, at = (0, 0, 0) m }")
    result = run(
        text + on_mooring("motions") + on_mooring("mooring_statics", name="mean") + on_mooring("wave_loads", name="w")
    )
    period = result.value('r.natural_period("surge")')
    mass = 320e3 + result.value(f'w.added_mass("surge", "surge", {period} s)')
    assert period == pytest.approx(
        2 * np.pi * np.sqrt(mass / result.value('mean.stiffness("surge", "surge")')), rel=5e-3
    )


def test_one_panel_solve_serves_every_analysis_and_case(solved):
    others = "".join(on_mooring(kind, name=kind) for kind in ("wave_loads", "motions", "mooring_statics"))
    assert storm(fields='broken = "each"', more=others).verdict == "not_applicable"
    assert solved.count("panel_method") == 1


def test_a_broken_case_with_no_position_leaves_the_intact_results_and_no_pass():
    text = moored(SEA, loading=ROLL).replace("[0, 90, 180, 270] deg", "[180] deg")
    result = run(text + on_mooring("mooring_tensions", 'broken = "each"'))
    assert result.verdict == "incomplete"
    assert "leg[180 deg] broken: no line holds the vessel" in result.to_dict()["analyses"]["r"]["cause"]


@pytest.mark.parametrize("period", [0.8, 1.6])
def test_waves_too_short_for_the_panels_give_no_tension(period):
    result = storm(
        f"waves: jonswap {{ hs = 0.3 m, tp = {period} s, heading = 0 deg }}",
        more="check c: api.rp_2sk.line_strength { tensions = r }",
    )
    assert (result.verdicts["c"], "outside the range" in str(result)) == ("incomplete", True)


def test_the_reference_point_changes_nothing_for_a_vessel_that_heels():
    weather = SEA + "force { value = (0, 60, 0) kN, at = (0, 0, 9) m }, current { speed = 1 m/s, heading = 80 deg }"
    here, there = (
        run(moored(weather, f"reference_point = {point} m") + on_mooring("mooring_tensions"))
        for point in ((0, 0, 0), (-10, 4, 3))
    )
    assert there.value("r.lines.max_tension") == pytest.approx(here.value("r.lines.max_tension"), rel=1e-6)


@pytest.mark.parametrize("period", [5.4, 5.8, 6.1, 6.5])
def test_two_regular_waves_drive_the_slow_motion_at_their_beat(period):
    waves = "".join(
        f"waves: regular {{ amplitude = 0.3 m, period = {one} s, heading = 0 deg }}\n" for one in (4.5, period)
    )
    more = on_mooring("motions", name="w") + on_mooring("mooring_statics", name="mean")
    result = storm(waves, "low_frequency_damping = 20 %", more)
    force = 0.3**2 * sum(result.value(f'w.drift_coefficient("surge", {one} s, 0 deg)') for one in (4.5, period))
    tuning = result.value("item(r.cases, 1).surge_period") * (1 / 4.5 - 1 / period)
    amplitude = force / result.value('mean.stiffness("surge", "surge")') / np.hypot(1 - tuning**2, 0.4 * tuning)
    # The vessel also pitches and radiates a little, which this oscillator leaves out.
    assert result.value("r.line(m.leg[180 deg]).slow_motion") == pytest.approx(amplitude / np.sqrt(2), rel=0.15)


def test_a_coefficient_table_and_drag_parts_do_not_both_damp():
    rows = "".join(
        f"| {h} | {np.cos(np.radians(h)):.3f} | {np.sin(np.radians(h)):.3f} | 0 |\n" for h in range(0, 181, 45)
    )
    table = f"""current_coefficients {{ frontal_area = 16 m^2, lateral_area = 40 m^2, length = 20 m, at = (0, 0, -1) m
      table = table {{\n| heading [deg] | cx | cy | cn |\n{rows} }} }}\n"""
    part = "drag d { start = (0, 0, -2) m, end = (0, 0, 3) m, diameter = 8 m, cd = 1 }"
    alone, both = (storm(vessel=table + more).value("item(r.cases, 1).sway_damping") for more in ("", part))
    assert both == pytest.approx(alone, rel=0.03)


def test_a_spread_mooring_across_a_current_does_not_fishtail():
    weather = SEA + "wind { speed = 22 m/s, heading = 20 deg }, current { speed = 1 m/s, heading = 20 deg }"
    assert storm(weather, 'rotations = -20 deg .. 70 deg step 15 deg, broken = "each"').verdict == "not_applicable"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (moored(SEA + "force { value = (0, 170, 0) kN, at = (0, 0, 12) m }"), "tilt the vessel"),
        (
            moored(
                SEA,
                lines="line tether { fairlead = (0, 0, -2) m, anchor = (0, 0) m, segment { type = chain, length = 37.8 m } }",
            ),
            "tension-leg",
        ),
    ],
    ids=["tilt", "tether"],
)
def test_a_case_outside_the_method_gives_no_tension(text, words):
    assert words in run(text + on_mooring("mooring_tensions")).to_dict()["analyses"]["r"]["cause"]


def test_a_slight_self_excited_swing_is_held_by_drag():
    weather = "waves: jonswap { hs = 1.5 m, tp = 7 s, heading = 0 deg }, wind { speed = 30 m/s, heading = 20 deg }"
    assert storm(weather, 'broken = "each", rotations = 0 deg .. 345 deg step 15 deg').verdict == "not_applicable"
