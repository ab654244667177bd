"""Expected values are limits, closed forms and invariances of linear theory."""

import math

import numpy as np
import pytest

import spec_engine
from helpers import PONTOON, in_waves
from solvers.common import GRAVITY
from solvers.waves import spectra

SEA = "waves: jonswap { hs = 1 m, tp = 7 s, heading = 140 deg }"
DAMPED = "damping { roll = 500 kN*m*s/rad }"
MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")


def pontoon(**options):
    return in_waves(**(PONTOON | {"sea": SEA, "loading": DAMPED} | options))


def rms(result):
    return [result.value(f'r.rms("{motion}")') for motion in MOTIONS]


@pytest.mark.slow
@pytest.mark.parametrize(
    "members", ["", "member leg { start = (6, 0, -6) m, end = (6, 0, -1) m, diameter = 1 m, ca = 1, cd = 1 }"]
)
def test_in_long_waves_the_vessel_moves_with_the_water(members):
    result, slope = pontoon(vessel=f"point top {{ at = (0, 0, 9) m }}\n{members}"), (2 * math.pi / 60) ** 2 / GRAVITY
    raos = [result.value(f'r.rao("{motion}", 60 s, 0 deg)') for motion in ("surge", "heave", "pitch")]
    phases = [result.value(f'r.phase("{motion}", 60 s, 0 deg)', "deg") for motion in ("surge", "heave", "pitch")]
    assert (raos, phases) == (pytest.approx([1, 1, slope], rel=0.02), pytest.approx([-90, 0, 90], abs=1.5))


def test_a_deck_that_rides_a_long_wave_feels_no_sideways_acceleration_and_no_relative_motion():
    result = pontoon(
        sea="waves: regular { amplitude = 1 m, period = 40 s, heading = 90 deg }",
        vessel="point deck { at = (3, 2, 0.1) m }",
    )
    found = result.value("r.point(v.deck)")
    assert found["vertical_acceleration"] == pytest.approx((2 * math.pi / 40) ** 2 / math.sqrt(2), rel=0.01)
    assert (found["lateral_acceleration"] / found["vertical_acceleration"], found["relative_motion"]) == pytest.approx(
        (0, 0), abs=0.03
    )


@pytest.mark.slow
def test_motions_do_not_depend_on_where_the_hull_is_drawn():
    moved = pontoon(hull="box((990, 1010) m, (46, 54) m, (5, 10) m)", cog="(1000, 50, 7)")
    assert rms(moved) == pytest.approx(rms(pontoon()), rel=1e-6)


def test_the_reference_point_changes_no_point_period_or_drift_force():
    wanted = [
        "point(v.top).lateral_acceleration",
        "point(v.top).relative_motion",
        'natural_period("roll")',
        'mean_drift("sway")',
        'rms("pitch")',
    ]
    results = [
        pontoon(vessel=f"point top {{ at = (9, 3, 4) m }}\n{more}") for more in ("", "reference_point = (4, -2, 3) m")
    ]
    assert [results[0].value(f"r.{name}") for name in wanted] == pytest.approx(
        [results[1].value(f"r.{name}") for name in wanted], rel=1e-4
    )


@pytest.mark.slow
def test_an_off_centre_waterplane_couples_heave_and_pitch_the_right_way():
    """In waves this long the hull rises level, which needs the coupling to cancel the moment about a far point."""
    result = pontoon(cog="(1, 0, 0)", vessel="reference_point = (-9, 0, 0) m")
    assert result.value('r.rao("heave", 100 s, 90 deg)') == pytest.approx(1, rel=0.01)
    assert result.value('r.rao("pitch", 100 s, 90 deg)', "deg/m") < 0.02


@pytest.mark.slow
def test_the_heave_period_of_a_hemisphere_follows_hulme():
    """ka (1 + A) = 3/2, with A = 0.4284 at ka = 1 and 0.4047 at 1.2."""
    result = in_waves("sphere((0, 0, 0) m, 5 m)", 250 * math.pi / 3, "(0, 0, -2)", fields="panel_size = 1.5 m")
    assert result.value('r.natural_period("heave")') == pytest.approx(
        2 * math.pi / math.sqrt(1.056 * GRAVITY / 5), rel=0.005
    )
    with pytest.raises(spec_engine.MissingValueError, match="nothing restores"):
        result.value('r.natural_period("surge")')


@pytest.mark.slow
def test_extra_matrices_are_added_whether_whole_or_by_motion():
    rows = ", ".join(f"({', '.join('2 kN/m' if i == j == 0 else '0' for j in range(6))})" for i in range(6))
    periods = [
        pontoon(loading=f"added_mass {{ surge = 1e5 t }}\nstiffness {{ {body} }}").value('r.natural_period("surge")')
        for body in ("surge = 2 kN/m", f"matrix = [{rows}]")
    ]
    assert periods == pytest.approx([2 * math.pi * math.sqrt(1.00360e8 / 2e3)] * 2, rel=1e-3)


@pytest.mark.slow
def test_seas_add_in_variance_and_a_table_is_a_sea_like_any_other():
    swell = spectra.jonswap(2, 12, 3.3, 0, None)
    rows = "\n".join(
        f"| {f / 2 / math.pi} | {s * 2 * math.pi} |" for f, s in zip(swell.frequencies, swell.densities, strict=True)
    )
    table = f"waves: measured {{ heading = 90 deg, spectrum = table {{\n| frequency [Hz] | density [m^2/Hz] |\n{rows}\n}} }}"
    alone = [rms(pontoon(sea=sea)) for sea in (SEA, "waves: jonswap { hs = 2 m, tp = 12 s, heading = 90 deg }")]
    assert rms(pontoon(sea=f"{SEA}\n{table}")) == pytest.approx(np.hypot(*alone), rel=2e-3)


@pytest.mark.slow
def test_spreading_rolls_a_vessel_in_head_seas():
    long, short = (
        pontoon(sea=f"waves: pierson_moskowitz {{ hs = 1 m, tz = 5 s, heading = 180 deg{more} }}")
        for more in ("", ", spreading = 2")
    )
    assert (long.value("r.tz"), rms(long)[3]) == pytest.approx((5, 0), abs=1e-6)
    assert rms(short)[3] > 0.01


def test_statistics_are_rayleighs():
    result = pontoon(
        sea=SEA.replace("1 m", "3 m"), vessel="point bow { at = (10, 0, 0.5) m }\npoint keel { at = (10, 0, -0.5) m }"
    )
    bow, keel, sigma = result.value("r.point(v.bow)"), result.value("r.point(v.keel)"), rms(result)[2]
    assert result.value('r.significant("heave")') == pytest.approx(2 * sigma)
    assert result.value('r.most_probable_max("heave")') == pytest.approx(
        sigma * math.sqrt(2 * math.log(10800 / 6.3)), rel=0.01
    )
    assert bow["deck_wetness"] == pytest.approx(math.exp(-0.125 / bow["relative_motion"] ** 2))
    assert keel["slamming"] == pytest.approx(
        math.exp(-0.125 / keel["relative_motion"] ** 2 - 0.093**2 * GRAVITY * 10 / keel["relative_velocity"] ** 2)
    )


def test_mean_drift_in_regular_waves_is_the_coefficient_times_the_amplitude_squared():
    result = pontoon(sea="waves: regular { height = 3 m, period = 3 s, heading = 90 deg }")
    coefficient = result.value('r.drift_coefficient("sway", 3 s, 90 deg)')
    assert result.value('r.mean_drift("sway")') == pytest.approx(2.25 * coefficient)
    assert 0.5 < coefficient / (0.5 * 1000 * GRAVITY * 20) < 1.1, "short waves are mostly reflected"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"loading": ""}, "No roll damping is given"),
        ({"sea": SEA.replace("7 s", "3 s")}, "of the sea's energy lies outside"),
        ({"radii": "(0, 0, 0)"}, "no inertia"),
        ({"loading": "stiffness { heave = -1e5 kN/m }"}, "unstable in heave"),
    ],
)
def test_the_author_is_told(options, words):
    assert words in str(pontoon(**options))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"sea": ""}, "has no waves"),
        (
            {"sea": "waves: regular { height = 1 m, period = 4 s, heading = 90 deg }", "fields": "panel_size = 7 m"},
            "outside the range",
        ),
    ],
)
def test_a_statistic_with_no_evidence_is_missing_and_not_zero(options, words):
    with pytest.raises(spec_engine.MissingValueError, match=words):
        pontoon(**options).value('r.rms("roll")')


DRAG = "drag keel { start = (-10, 4, -2) m, end = (10, 4, -2) m, diameter = 1 m, cd = 5 }"


@pytest.mark.slow
@pytest.mark.parametrize("vessel", ["", DRAG])
def test_a_scatter_table_agrees_with_its_sea_states_one_by_one(vessel):
    sigmas = [rms(pontoon(vessel=vessel, sea=SEA.replace("1 m", f"{hs} m")))[3] for hs in (2, 3)]
    scatter = "waves: scatter { hs = [1, 2, 3, 4, 5] m, tp = [7, 7, 7, 7, 7] s, occurrences = [5, 3, 1, 0.5, 0.5], headings = [140] deg }"
    for limit, share in ((0.99 * sigmas[0], 50), (1.01 * sigmas[0], 80), (1.01 * sigmas[1], 90)):
        fields = f'panel_size = 2 m, criterion c {{ response = "roll", rms = {limit} rad }}'
        assert pontoon(vessel=vessel, sea=scatter, analysis="long_term", fields=fields).value(
            "r.operability", "%"
        ) == pytest.approx(share)


def test_one_sea_state_for_ever_has_the_short_term_extremes():
    life = pontoon(
        sea="waves: scatter { hs = [1] m, tp = [7] s, occurrences = [1], headings = [140] deg }", analysis="long_term"
    )
    assert life.value('r.extreme("heave", 3 h)') == pytest.approx(
        pontoon().value('r.most_probable_max("heave")'), rel=1e-6
    )
    assert life.value('r.exceeded("heave", 1e-8)') == pytest.approx(
        rms(pontoon())[2] * math.sqrt(2 * math.log(1e8)), rel=1e-6
    )


def test_the_report_has_the_mesh_the_raos_and_the_spectrum():
    page = pontoon().to_html()
    assert all(
        title in page
        for title in ("The panels, from below", "Heave RAO", "Wave spectrum", "Estimated error due to the panels")
    )


@pytest.mark.slow
def test_a_tender_vessel_follows_the_slope_of_long_waves_even_on_few_panels():
    """GM is 0.1 m, so roll excitation is a small difference of large sums."""
    result = pontoon(cog=f"(0, 0, {8 / 3 - 1.1})", loading="", fields="panel_size = 3 m")
    assert result.value('r.rao("roll", 200 s, 90 deg)') == pytest.approx((2 * math.pi / 200) ** 2 / GRAVITY, rel=0.03)


@pytest.mark.slow
def test_the_part_of_a_member_inside_the_hull_feels_no_water():
    inside, outside = (
        f"member m {{ start = (5, 0, {top}) m, end = (5, 0, -7) m, diameter = 1 m, ca = 1, cd = 1 }}" for top in (2, -2)
    )
    assert rms(pontoon(vessel=inside)) == pytest.approx(rms(pontoon(vessel=outside)), rel=1e-4)


def test_drag_that_the_waves_alone_do_not_stir_still_converges():
    part = "drag d { start = (2, 1, -1) m, end = (2, 4, -1) m, diameter = 2 m, cd = 1, end_cd = 2 }"
    assert pontoon(vessel=part, sea=SEA.replace("140", "0")).verdict == "not_applicable"


def test_a_member_in_the_seabed_is_told_so():
    member = "member m { start = (0, 0, -1) m, end = (0, 0, -30) m, diameter = 1 m, ca = 1, cd = 1 }"
    assert "only 20 m deep" in str(pontoon(vessel=member, sea=f"depth = 20 m, {SEA}"))


@pytest.mark.slow
def test_panels_that_resolve_only_long_waves_give_no_statistics():
    result = pontoon(fields="panel_size = 500 m")
    assert "cannot be estimated" in str(result)
    with pytest.raises(spec_engine.MissingValueError, match="outside the range"):
        result.value('r.rms("pitch")')


def test_waves_that_were_not_solved_give_no_mean_drift_and_no_long_term_extreme():
    scatter = "waves: scatter { hs = [2] m, tp = [5] s, occurrences = [1], headings = [140] deg }"
    for options, wanted in (
        ({}, 'mean_drift("surge")'),
        ({"sea": scatter, "analysis": "long_term"}, 'extreme("pitch", 1 year)'),
    ):
        with pytest.raises(spec_engine.MissingValueError, match="outside the range"):
            pontoon(fields="panel_size = 500 m", **options).value(f"r.{wanted}")


@pytest.mark.parametrize(("depth", "verdict"), [("item(t.depth, 1)", "incomplete"), ("none", "not_applicable")])
def test_a_depth_that_is_missing_is_not_deep_water_unless_it_is_none(depth, verdict):
    blank = "let t = table {\n| site | depth [m] |\n| 1 | |\n}"
    assert pontoon(sea=f"{blank}\ndepth = {depth}\n{SEA}").verdict == verdict
