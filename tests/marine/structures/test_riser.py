"""Hanging pipes, against closed forms and a plain simulation in time."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from helpers import PONTOON, only_error, reserved, run

G = 9.80665
PIPE = "length = 200 m, diameter = 0.3 m, wall = 15 mm, cd = 1, ca = 1, end_mass = 30 t, end_weight = 250 kN"
WAVE = "waves: regular { height = 6 m, period = 9 s, heading = 0 deg }"
STEEL, OUTER = np.pi * 0.015 * 0.285, np.pi / 4 * 0.09


def spec(weather=WAVE, fields="", pipe=PIPE):
    return f"environment e {{ {weather} }}\nanalysis r: hanging_riser {{ environment = e, {pipe}\n{fields} }}\n"


@pytest.mark.slow
def test_a_pinned_pipe_moves_as_lumped_masses_do_in_time():
    result = run(spec(WAVE + "\ncurrent { speed = 0.5 m/s, heading = 0 deg }", 'top = "pinned", end_drag_area = 8 m^2'))
    count, frequency = 50, 2 * np.pi / 9
    step = 200 / count
    down, lengths = step * np.arange(1, count + 1), np.append(np.full(count - 1, step), step / 2)
    tension = 250e3 + G * 6825 * STEEL * (200 - down + step / 2)
    mass, area = (6825 * STEEL + 2050 * OUTER) * lengths, 0.3 * lengths
    mass[-1], area[-1] = mass[-1] + 30e3, area[-1] + 8
    orbit, bending = 3 * frequency * np.exp(-(frequency**2) / G * down), 206e9 * np.pi / 64 * (0.3**4 - 0.27**4)

    def rates(time, state):
        offsets, speeds = np.append(0, state[:count]), state[count:]
        moments = np.pad(bending * np.diff(offsets, 2) / step**2, 1)
        shear = tension * np.diff(offsets) / step - np.diff(moments) / step
        slip = 0.5 + orbit * np.cos(frequency * time) - speeds
        water = 512.5 * area * slip * np.abs(slip) - 2050 * OUTER * lengths * orbit * frequency * np.sin(
            frequency * time
        )
        return np.append(speeds, (np.diff(np.append(shear, 0)) + water) / mass)

    end = solve_ivp(rates, (0, 135), np.zeros(2 * count), t_eval=np.linspace(126, 135, 90), rtol=1e-5).y[count - 1]
    assert (result.value("r.max_offset"), result.value("r.amplitude")) == pytest.approx(
        (end.max(), np.ptp(end) / 2), rel=0.02
    )


def test_heave_adds_the_inertia_of_what_hangs_below():
    result = run(spec(fields="top_motion = (0, 0, 2) m"))
    assert result.value("r.top_tension") == pytest.approx(250e3 + G * 6825 * STEEL * 200)
    swing = result.value("r.max_tension - r.top_tension")
    assert swing == pytest.approx((30e3 + 7850 * STEEL * 200) * 2 * (2 * np.pi / 9) ** 2, rel=3e-3)


@pytest.mark.slow
def test_turning_the_weather_changes_nothing():
    def stress(turn):
        weather = WAVE.replace("0 deg", f"{turn} deg") + f"\ncurrent {{ speed = 1 m/s, heading = {turn + 70} deg }}"
        return run(spec(weather)).value("(r.max_stress, r.max_offset)")

    assert stress(133) == pytest.approx(stress(0), rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("sea", ["regular { height = 2 m, period = 8 s", "jonswap { hs = 1 m, tp = 8 s"])
def test_it_hangs_from_a_point_of_a_vessel(sea):
    vessel = f"""vessel v {{ hull = {PONTOON["hull"]}, point hook {{ at = (0, 0, 4) m }} }}
        loading l {{ vessel = v, weight all {{ mass = 328 t, cog = (0, 0, 0) m, radii = (3, 6, 6) m }} }}
        analysis m: motions {{ loading = l, environment = e, panel_size = 2 m }}"""
    result = run(spec(f"waves: {sea}, heading = 180 deg }}", 'motions = m, at = v.hook, top = "pinned"') + vessel)
    assert result.value("r.top_tension") == pytest.approx(250e3 + G * (6825 * STEEL * 200 + 1025 * OUTER * 4))
    heave = result.value("r.max_tension - r.top_tension") / ((30e3 + 7850 * STEEL * 200) * (2 * np.pi / 8) ** 2)
    largest = result.value('m.most_probable_max("heave")')
    assert heave == pytest.approx(largest, rel=0.01) if "regular" in sea else largest < heave < 2 * largest


@pytest.mark.parametrize(
    ("weather", "fields", "words"),
    [
        (WAVE.replace("9 s", "5 s"), "top_motion = (0, 0, 8) m", "compression"),
        ("current { speed = 4 m/s, heading = 0 deg }", "", "far beyond a linear beam"),
        ("", "density = 500 kg/m^3, contents_density = 0 kg/m^3, water_density = 2000 kg/m^3", "buoyant"),
    ],
)
def test_what_the_method_cannot_judge_is_incomplete(weather, fields, words):
    result = run(spec(weather, fields))
    assert result.verdict == "incomplete" and words in " ".join(str(result).split())


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"weather": "depth = 100 m"}, "longer than the water is deep"),
        ({"pipe": PIPE.replace("15 mm", "15 m")}, "thicker than half"),
        ({"pipe": PIPE.replace("end_mass = 30 t,", "")}, "go together"),
        ({"weather": "", "fields": "top_motion = (1, 0, 0) m"}, "there are none"),
    ],
)
def test_impossible_input(parts, words):
    assert words in only_error(spec(**parts))


@pytest.mark.slow
def test_a_list_bends_a_clamped_pipe_and_a_current_along_the_lean_eases_it():
    def moment(weather):
        result = run(
            spec(weather, "motions = m, at = v.hook")
            + f"""vessel v {{ hull = {PONTOON["hull"]}, point hook {{ at = (0, 0, -2) m }} }}
            loading l {{ vessel = v, weight all {{ mass = 328 t, cog = (0, -0.05, 0) m, radii = (3, 6, 6) m }} }}
            analysis m: motions {{ loading = l, environment = e, panel_size = 2 m }}
            analysis q: equilibrium {{ loading = l }}"""
        )
        return result.value("(r.top_moment, r.top_tension, q.heel)")

    still, tension, heel = moment("")
    assert still == pytest.approx(heel * np.sqrt(206e9 * np.pi / 64 * (0.3**4 - 0.27**4) * tension), rel=0.01)
    assert moment("current { speed = 0.3 m/s, heading = 90 deg }")[0] < 0.9 * still


@pytest.mark.slow
def test_a_bare_pinned_drill_pipe_converges():
    weather = "waves: jonswap { hs = 2.5 m, tp = 8 s, heading = 0 deg }\ncurrent { speed = 0.5 m/s, heading = 0 deg }"
    pipe = "length = 150 m, diameter = 127 mm, wall = 9.2 mm, cd = 1, ca = 1"
    result = run(spec(weather, 'top = "pinned", top_motion = (1, 0, 0.5) m', pipe))
    assert result.value("r.top_stress") == pytest.approx(result.value("r.max_tension") / (np.pi * 0.0092 * 0.1178))


CURRENT = "\ncurrent { speed = 0.5 m/s, heading = 0 deg }"
WHOLE = 'top = "pinned", end_drag_area = 8 m^2, top_motion = (0, 0, 1) m'
JUDGED = "constraint c { require r.max_stress < 900 MPa }\n"


@pytest.mark.parametrize(
    ("weather", "fields", "codes"),
    [
        (WAVE + CURRENT, WHOLE, set()),
        (WAVE, WHOLE, {"left_out"}),
        (CURRENT, "end_drag_area = 8 m^2", {"left_out"}),
        (WAVE + CURRENT, "top_motion = (0, 0, 1) m", {"left_out"}),
        (WAVE + CURRENT, "end_drag_area = 8 m^2", {"left_out"}),
        (WAVE + CURRENT.replace("0.5", "0"), "end_drag_area = 0 m^2, top_motion = (0, 0, 0) m", set()),
        (WAVE + CURRENT.replace("0.5", "1.2"), WHOLE, set()),
        (WAVE + CURRENT.replace("0.5", "1.7"), WHOLE, {"outside_range"}),
        (WAVE + CURRENT, WHOLE.replace("1) m", "4) m"), set()),
        (WAVE + CURRENT, WHOLE.replace("1) m", "6.5) m"), {"outside_range"}),
        (WAVE.replace("9 s", "4.5 s") + CURRENT, WHOLE.replace("1) m", "0) m"), {"outside_range"}),
    ],
)
def test_reservations(weather, fields, codes):
    assert reserved(spec(weather, fields) + JUDGED) == codes


def test_the_offset_in_a_current_needs_no_waves():
    assert not reserved(spec(CURRENT, "end_drag_area = 8 m^2") + "constraint c { require r.offset < 50 m }")


@pytest.mark.slow
def test_the_error_of_a_vessels_panels_reaches_a_narrow_margin():
    text = spec(WAVE.replace("6 m", "2 m") + CURRENT, 'motions = m, at = v.hook, top = "pinned", end_drag_area = 8 m^2')
    text += f"""vessel v {{ hull = {PONTOON["hull"]}, point hook {{ at = (0, 0, 4) m }} }}
        loading l {{ vessel = v, weight all {{ mass = 328 t, cog = (0, 0, 0) m, radii = (3, 6, 6) m }} }}
        analysis m: motions {{ loading = l, environment = e, panel_size = 2 m }}\n"""
    stress = run(text).value("r.max_stress")
    assert reserved(text + f"constraint c {{ require r.max_stress < {1.0001 * stress} Pa }}") == {"panel_error"}
    assert not reserved(text + JUDGED)
