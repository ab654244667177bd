"""Each reservation of the analyses in waves, on both sides of its threshold."""

import numpy as np
import pytest

from helpers import reserved, run

BEAM_SEA = "waves: jonswap { hs = 0.5 m, tp = 7 s, heading = 90 deg }"
SCATTER = "waves: scatter { hs = [0.3, 0.5] m, tp = [6, 7] s, occurrences = [1, 1], headings = [90] deg }"
DAMPED = "damping { roll = 600 kN*m*s/rad }"


def spec(
    condition, analysis="motions", sea=BEAM_SEA, loading=DAMPED, vessel="", fields="", radii=", radii = (3, 6, 6) m"
):
    """A pontoon that rolls in about 7 s, with almost no damping from the waves that it makes."""
    return f"""
    vessel v {{ hull = box((-10, 10) m, (-4, 4) m, (-2, 3) m), point side {{ at = (0, 4, 1) m }}\n{vessel} }}
    loading l {{ vessel = v, water_density = 1000 kg/m^3, weight all {{ mass = 320 t, cog = (0, 0, 0.7) m{radii} }}\n{loading} }}
    environment e {{ {sea} }}
    analysis r: {analysis} {{ loading = l, environment = e, panel_size = 1.5 m\n{fields} }}
    constraint c {{ require {condition} }}"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("figure", "options"),
    [
        ('r.rms("heave")', {}),
        ('r.rao("heave", 7 s, 90 deg)', {}),
        ('r.mean_drift("sway")', {}),
        ('r.natural_period("heave")', {}),
        ("r.point(v.side).vertical_acceleration", {}),
        ('r.added_mass("heave", "heave", 1 rad/s)', {"analysis": "wave_loads"}),
        ('r.extreme("heave", 1 year)', {"analysis": "long_term", "sea": SCATTER}),
    ],
)
def test_the_panels_error_stands_only_where_it_could_take_up_the_margin(figure, options):
    text = spec(f"{figure} <= 1.005 * {figure} }}\nconstraint wide {{ require {figure} <= 2 * {figure}", **options)
    assert [(one["code"], one["checks"]) for one in run(text).reservations] == [("panel_error", ["c"])]


def test_a_result_that_does_not_rest_on_the_panels_is_in_no_doubt():
    assert reserved(spec("r.hs <= 0.501 m")) == set()


def test_a_chance_is_far_more_sensitive_than_the_motion():
    wetness = "r.point(v.side).deck_wetness"
    options = {"sea": BEAM_SEA.replace("0.5 m", "1.2 m")}
    result = run(
        spec(f"{wetness} <= 1.2 * {wetness} }}\nconstraint wide {{ require {wetness} <= 30 * {wetness}", **options)
    )
    assert 1e-6 < result.value(wetness) < 0.05
    assert [(one["code"], one["checks"]) for one in result.reservations] == [("panel_error", ["c"])]


@pytest.mark.slow
@pytest.mark.parametrize(("limit", "codes"), [(1.005, {"panel_error"}), (1.3, set())])
def test_operability_is_in_doubt_when_a_sea_state_is_near_a_criterion(limit, codes):
    heave = run(spec("true")).value('r.rms("heave")')
    criterion = f'criterion calm {{ response = "heave", rms = {limit * heave} m }}'
    assert reserved(spec("r.operability >= 60 %", "long_term", SCATTER, fields=criterion)) == codes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "is_raised"),
    [
        ({"loading": ""}, True),
        ({"loading": "", "analysis": "long_term", "sea": SCATTER.replace("[0.3, 0.5] m", "[0.03, 0.05] m")}, True),
        ({"loading": "damping { roll = 10 kN*m*s/rad }"}, True),
        ({"loading": "damping { roll = 100 kN*m*s/rad }"}, False),
        (
            {
                "loading": "",
                "vessel": "drag keel { start = (-10, 4, -2) m, end = (10, 4, -2) m, diameter = 1 m, cd = 3 }",
            },
            False,
        ),
        ({"loading": "", "sea": BEAM_SEA.replace("90 deg", "180 deg")}, False),
        ({"loading": "", "sea": "waves: regular { height = 0.5 m, period = 14 s, heading = 90 deg }"}, False),
    ],
    ids=["bare", "over a scatter table", "token damping", "damping", "drag", "not excited", "far from resonance"],
)
def test_an_undamped_resonance(options, is_raised):
    figure = 'r.extreme("roll", 1 year)' if "analysis" in options else 'r.rms("roll")'
    assert ("undamped_resonance" in reserved(spec(f"{figure} <= 90 deg", **options))) == is_raised


def test_a_natural_period_does_not_rest_on_damping():
    assert (
        reserved(spec('r.natural_period("roll") >= 2 s', loading="", sea=BEAM_SEA.replace("0.5 m", "0.1 m"))) == set()
    )


@pytest.mark.slow
@pytest.mark.parametrize(("mass", "codes"), [(40, {"left_out"}), (30, set())])
def test_a_large_weight_with_no_radii(mass, codes):
    text = spec('r.rms("roll") <= 90 deg', loading=f"{DAMPED}\nweight cargo {{ mass = {mass} t, cog = (0, 0, 0) m }}")
    assert reserved(text.replace("320 t", f"{320 - mass} t")) == codes


@pytest.mark.slow
@pytest.mark.parametrize(("height", "codes"), [(-0.05, {"outside_range"}), (-1, set())])
def test_a_member_along_the_surface(height, codes):
    member = (
        f"member boom {{ start = (10, 0, {height}) m, end = (11, 0, {height}) m, diameter = 0.1 m, ca = 1, cd = 1 }}"
    )
    assert reserved(spec('r.rms("heave") <= 9 m', vessel=member)) == codes


@pytest.mark.parametrize(("half_breadth", "codes"), [(3, {"left_out"}), (2, set())])
def test_a_wide_free_surface_may_slosh(half_breadth, codes):
    """With no liquid, GM is about 1.2 m. The surfaces take 0.56 m and 0.17 m of it."""
    tank = f"tank slack {{ shape = box((-5, 5) m, (-{half_breadth}, {half_breadth}) m, (-2, 0) m) }}"
    fill = "fill slack { amount = 30 t, density = 1000 kg/m^3 }"
    assert (
        reserved(spec('r.rms("heave") <= 9 m', vessel=tank, loading=f"{DAMPED}\n{fill}").replace("320 t", "290 t"))
        == codes
    )


@pytest.mark.parametrize(("hs", "codes"), [(4, {"outside_range"}), (1, set())])
def test_a_roll_beyond_linear_theory(hs, codes):
    assert reserved(spec('r.rms("heave") <= 9 m', sea=BEAM_SEA.replace("0.5 m", f"{hs} m"))) == codes


def rolling(condition="r.max_roll <= 80 deg", amplitude=0.1, weather="", fields="damping_ratio = 5 %", period=10):
    return f"""vessel v {{ hull = box((0, 60) m, (-6, 6) m, (0, 10) m)
      opening port {{ at = (30, 6, 6) m }}, opening starboard {{ at = (30, -6, 6) m }} }}
    loading l {{ vessel = v, weight all {{ mass = 2952 t, cog = (30, 0, 4) m }} }}
    environment e {{ waves: regular {{ amplitude = {amplitude} m, period = {period} s, heading = 90 deg }}\n{weather} }}
    analysis r: nonlinear_roll {{ loading = l, environment = e, natural_period = 10 s, {fields} }}
    constraint c {{ require {condition} }}"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "codes"),
    [
        ({}, set()),
        ({"weather": "wind { speed = 25 m/s, heading = 90 deg }"}, {"left_out"}),
        ({"amplitude": 1.5}, {"opening_under_water"}),
        ({"amplitude": 1.5, "condition": "r.natural_period > 5 s"}, set()),
        ({"fields": "damping_ratio = 0.1 %", "period": 13}, {"opening_under_water", "outside_range"}),
    ],
    ids=["ordinary", "wind", "floods", "floods, but is not judged", "never settles after a large start"],
)
def test_nonlinear_roll(options, codes):
    assert reserved(rolling(**options)) == codes


def decaying(condition, fields="", beat=0.0, chirp=0.0):
    times = np.arange(0, 20, 0.05)
    angles = 10 * np.exp(-times / 10) * (1 + beat * np.sin(times)) * np.cos(np.pi * times * (1 + chirp * times))
    return f"""analysis r: decay_test {{
      motion = "roll", times = {np.round(times, 2).tolist()} s, values = {np.round(angles, 4).tolist()} deg
      stiffness = 1 MN*m/rad\n{fields} }}
    constraint c {{ require {condition} }}"""


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        (decaying("r.damping_ratio > 0"), set()),
        (decaying("r.damping_ratio > 0", beat=0.06), {"outside_range"}),
        (decaying("r.damping_ratio > 0", chirp=0.01), {"outside_range"}),
        (decaying("r.damping(5 deg) > 0 kN*m*s/rad"), {"left_out"}),
        (decaying("r.damping(5 deg) > 0 kN*m*s/rad", "wave_damping = 0 kN*m*s/rad"), set()),
    ],
    ids=["clean", "scattered", "uneven", "waves counted twice", "waves taken off"],
)
def test_a_decay_test(text, codes):
    assert reserved(text) == codes
