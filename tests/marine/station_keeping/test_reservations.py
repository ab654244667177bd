"""The mooring analyses' reservations, each on both sides of its threshold."""

import pytest

from helpers import moored, on_mooring, run

pytestmark = pytest.mark.slow

DAMPED = "damping { surge = 60 kN*s/m, roll = 500 kN*m*s/rad, pitch = 2 MN*m*s/rad }"
CABIN = "windage cabin { area = 10 m^2, at = (0, 0, 4) m }"
WIND = "wind { speed = 15 m/s, heading = 0 deg }\n"
STATICS = on_mooring("mooring_statics")
STORM = on_mooring("mooring_tensions")
WEAR = on_mooring("mooring_fatigue")
HOLDS = "constraint holds { require r.max_tension <= 90 MN }\n"
LASTS = "constraint lasts { require max([one.equivalent_range(3) for one in r.segments]) <= 90 MN }\n"
ROPE = 'construction = "polyester", mass = 6 kg/m, diameter = 75 mm, breaking_load = 2 MN, stiffness = 28 MN'


def sea(height, period=6):
    return f"waves: jonswap {{ hs = {height} m, tp = {period} s, heading = 0 deg }}\n"


def scatter(height, period=6):
    return f"waves: scatter {{ hs = [{height}] m, tp = [{period}] s, occurrences = [1], headings = [0] deg }}\n" + WIND


def pontoon(weather="", **parts):
    return moored(weather, **{"vessel": CABIN, "loading": DAMPED} | parts)


def on_ropes(weather="", length=298, rope=ROPE):
    """Ropes of 292.75 m just reach their anchors."""
    text = pontoon(weather).replace("type = chain", "type = rope") + f"line_type rope {{ {rope} }}\n"
    return text.replace("then 300 m else 306 m", f"then {length} m else {length + 6} m")


def messages(text, code):
    return " ".join(one["message"] for one in run(text).reservations if one["code"] == code)


@pytest.mark.parametrize(
    "text",
    [
        pontoon(WIND) + STATICS + HOLDS,
        on_ropes(sea(0.8) + WIND, 284) + STORM + HOLDS,
        on_ropes(scatter(0.8), 284) + WEAR + LASTS,
    ],
    ids=["statics", "storm", "fatigue"],
)
def test_a_sound_mooring_has_none(text):
    assert run(text).reservations == []


@pytest.mark.parametrize(
    ("weather", "analysis"),
    [("", STATICS), (sea(0.8), STORM), (scatter(0.8), WEAR)],
    ids=["statics", "storm", "fatigue"],
)
def test_rope_on_the_seabed(weather, analysis):
    assert "lies on the seabed" in messages(on_ropes(weather) + analysis, "rope_on_seabed")


def test_rope_that_touches_only_as_the_vessel_moves():
    assert not messages(on_ropes(sea(2.5, 8), 291) + STATICS, "rope_on_seabed")
    assert "at its slackest" in messages(on_ropes(sea(2.5, 8), 291) + STORM, "rope_on_seabed")


@pytest.mark.parametrize(
    ("figures", "is_rope"),
    [
        ("mass = 6 kg/m, diameter = 75 mm", True),
        ("mass = 6 kg/m, diameter = 35 mm", False),
        ("wet_weight = 15 N/m, breaking_load = 2 MN", True),
        ("wet_weight = 90 N/m, breaking_load = 2 MN", False),
        ('wet_weight = 15 N/m, breaking_load = 2 MN, construction = "spiral_strand"', False),
    ],
)
def test_rope_is_known_by_its_figures(figures, is_rope):
    assert bool(messages(on_ropes(rope=f"stiffness = 28 MN, {figures}") + STATICS, "rope_on_seabed")) == is_rope


@pytest.mark.parametrize(
    ("calm", "rough", "rest", "words"),
    [
        (sea(0.05, 12), sea(2.5), STORM + HOLDS, "would rise from"),
        (sea(0.5, 12), sea(4, 12), STORM, "snatch"),
        (scatter(0.05, 20), scatter(2), WEAR + LASTS, "times as great"),
        (scatter(0.5, 12), scatter(4, 12), WEAR, "snatch"),
    ],
    ids=["storm", "storm snatches", "fatigue", "fatigue snatches"],
)
def test_line_dynamics(calm, rough, rest, words):
    assert words not in messages(pontoon(calm) + rest, "line_dynamics")
    assert words in messages(pontoon(rough) + rest, "line_dynamics")


def test_slight_dynamics_count_only_against_a_thin_margin_and_never_against_a_mean():
    text = pontoon(sea(1.5)) + STORM
    limit = 1.005 * run(text).value("r.max_tension")
    assert not messages(text + HOLDS, "line_dynamics")
    assert messages(text + HOLDS.replace("90 MN", f"{limit} N"), "line_dynamics")
    assert "would rise" not in messages(pontoon(sea(2)) + STORM + HOLDS.replace("max_", "mean_"), "line_dynamics")


def extra(fairlead, parts="segment { type = chain, length = 330 m }"):
    return f"line extra {{ fairlead = {fairlead} m, anchor = (300, 0) m\n{parts} }}"


def buoyed(buoyancy):
    chain = "segment { type = chain, length = 170 m }"
    return extra("(10, 0, 0)", f"{chain}, buoy {{ buoyancy = {buoyancy} kN }}, {chain}")


def flowing(speed):
    return f"current {{ speed = {speed} m/s, heading = 0 deg }}"


def pushed(force, vessel=CABIN):
    return pontoon(f"force {{ value = ({force}, 0, 0) kN, at = (0, 0, 0) m }}", vessel=vessel)


def unrated(stiffness):
    return pushed(300).replace("200 MN * s^3, breaking_load = 2000 kN * s^3", f"{stiffness} MN")


LOW_DECK = "deck_edge = [(-10, 4, 0.2), (10, 4, 0.2)] m"
LOW_VENT = "opening vent { at = (-10, 0, 0.2) m }"


@pytest.mark.parametrize(
    ("sound", "doubtful", "rest", "code", "words"),
    [
        (pontoon(WIND), pontoon(WIND, vessel=""), STATICS, "no_windage", "only its hull"),
        (pontoon(flowing(1)), pontoon(flowing(1)).replace("(-4 m", "(-3.9 m"), STATICS, "left_out", "bluff body"),
        (
            pontoon(lines=extra("(12, 0, 0)")),
            pontoon(lines=extra("(14, 0, 0)")),
            STATICS,
            "mooring_mismatch",
            "outside",
        ),
        (pontoon(lines=extra("(0, 0, 0)")), pontoon(lines=extra("(0, 0, 3)")), STATICS, "mooring_mismatch", "through"),
        (pushed(300), pushed(300).replace("2000 kN", "300 kN"), STATICS, "outside_range", "above the breaking load"),
        (unrated(30), unrated(15), STATICS, "outside_range", "further than steel"),
        (pushed(0, LOW_DECK), pushed(900, LOW_DECK), STORM, "outside_range", "deck edge is under water"),
        (pushed(0, LOW_VENT), pushed(900, LOW_VENT), STATICS, "opening_under_water", "vent"),
        (pontoon(sea(1), lines=buoyed(5)), pontoon(sea(1), lines=buoyed(90)), STORM, "line_dynamics", "the surface"),
        (pontoon(sea(0.3, 8)), pontoon(sea(0.3, 20)), STORM + HOLDS, "outside_range", "shallow"),
        (pontoon(scatter(0.3, 8)), pontoon(scatter(0.3, 20)), WEAR + LASTS, "outside_range", "shallow"),
        (pontoon(scatter(1)), pontoon(scatter(1).replace(WIND, "")), WEAR, "left_out", "has no wind"),
        (
            pontoon(sea(0.5, 4).replace("0 deg", "90 deg")),
            pontoon(sea(4).replace("0 deg", "90 deg")),
            STORM,
            "outside_range",
            "passes 20°",
        ),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_threshold(sound, doubtful, rest, code, words):
    assert words not in messages(sound + rest, code)
    assert words in messages(doubtful + rest, code)


@pytest.mark.parametrize(
    ("text", "result", "code", "words"),
    [
        (pontoon(flowing(1)) + STATICS, "max_tension", "left_out", "does not load the lines"),
        (pontoon(sea(1)) + STORM, "utilisation", "left_out", "`corrosion_allowance`"),
        (pontoon(sea(1)) + STORM, "max_offset", "panel_error", "may be out by"),
        (pontoon(sea(1)) + STATICS, "offset", "panel_error", "may be out by"),
        (on_ropes(sea(0.8), 284) + STORM, "max_tension", "left_out", "stiffer in waves"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_doubt_of_a_known_size_counts_only_against_a_thin_margin(text, result, code, words):
    judged = text + f"constraint thin {{ require r.{result} <= 1.001 * r.{result} }}"
    assert words in messages(judged, code)
    assert words not in messages(judged.replace("1.001", "30"), code)


def test_a_doubt_of_the_broken_cases_leaves_the_intact_ones_alone():
    text = on_ropes(sea(0.5), 288) + on_mooring("mooring_tensions", 'broken = "each"')
    assert not messages(text + HOLDS, "rope_on_seabed")
    assert "broken" in messages(text + HOLDS.replace("r.max", "r.damaged.max"), "rope_on_seabed")
