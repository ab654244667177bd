"""Fixed structures. Expected values are closed forms, or follow from symmetry and Froude's law."""

import numpy as np
import pytest

from helpers import only_error, reserved, run

G = 9.80665
PILE = "member pile { start = (0, 0, -40) m, end = (0, 0, 20) m, diameter = 2 m, cd = 1, ca = 1 }"
WAVE = "waves: regular { height = 6 m, period = 10 s, heading = 0 deg }"


def spec(members=PILE, weather=WAVE, fields="", depth="depth = 30 m"):
    return f"structure s {{ {members} }}\nenvironment e {{ {depth}\n{weather} }}\nanalysis r: morison_loads {{ structure = s, environment = e\n{fields} }}"


def loads(*parts, **more):
    result = run(spec(*parts, **more))
    return np.array([result.value("r.base_shear"), result.value("r.overturning_moment")])


def test_a_tidal_current_and_a_thrust_on_a_pile_that_goes_into_the_seabed():
    weather = "current { speed = 2 m/s, heading = 30 deg, exponent = 1 / 7 }\nforce { value = (100 kN * cos(30 deg), 50 kN, 0 kN), at = (0, 0, 70) m }"
    drag = 0.5 * 1025 * 2 * 4 * 30
    assert loads(weather=weather) == pytest.approx([drag * 7 / 9 + 1e5, drag * 30 * 7 / 16 + 1e7], rel=1e-3)


def test_only_the_flow_across_a_leaning_member_loads_it():
    leaning = PILE.replace("(0, 0, -40)", "(-30, 0, -30)").replace("(0, 0, 20)", "(0, 0, 0)")
    assert loads(leaning, "current { speed = 2 m/s, heading = 0 deg }")[0] == pytest.approx(4100 * 30 / 2)


def test_stretching_adds_the_crest():
    crest = {name: run(spec(fields=f'stretching = "{name}"')) for name in ("still_water", "vertical", "wheeler")}
    drag, k = (
        {name: one.value("r.shear(0 deg)") for name, one in crest.items()},
        2 * np.pi / crest["wheeler"].value("r.wavelength"),
    )
    assert drag["wheeler"] == pytest.approx(drag["still_water"] * 33 / 30, rel=1e-3)
    assert drag["vertical"] - drag["still_water"] == pytest.approx(
        1025 * 3 * (3 * G * k * 10 / (2 * np.pi)) ** 2, rel=1e-3
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_frame_can_be_turned_moved_and_scaled(seed):
    random = np.random.default_rng(seed)
    ends = random.uniform(-15, 10, (4, 2, 3))
    ends[0, 0, 2] = -30

    def frame(turn, shift, scale):
        plan = (ends[..., 0] + 1j * ends[..., 1]) * np.exp(1j * np.radians(turn)) + shift
        points = (np.stack([plan.real, plan.imag, ends[..., 2]], -1) * scale).tolist()
        members = "\n".join(
            f"member m{n} {{ start = {tuple(a)} m, end = {tuple(b)} m, diameter = {scale} m, cd = 1, ca = 1 }}"
            for n, (a, b) in enumerate(points)
        )
        weather = f"waves: jonswap {{ hs = {4 * scale} m, tp = {9 * scale**0.5} s, heading = {turn} deg, duration = {3 * scale**0.5} h }}\ncurrent {{ speed = {scale**0.5} m/s, heading = {turn + 50} deg }}"
        return loads(members, weather, f"centre = ({shift * scale}, 0) m", f"depth = {30 * scale} m") / [
            scale**3,
            scale**4,
        ]

    assert frame(random.uniform(0, 360), 80, 2) == pytest.approx(frame(0, 0, 1), rel=2e-4)


JUDGED = "\nconstraint c { require r.base_shear < 1000 MN }"
WIND = "\nwind { speed = 20 m/s, heading = 0 deg }"
SHORT = WAVE.replace("6 m", "1 m").replace("10 s", "4.5 s")


def test_a_wide_member_and_a_breaking_wave_are_named():
    said = " ".join(str(run(spec(PILE.replace("= 2 m", "= 9 m"), WAVE.replace("10 s", "4.5 s")) + JUDGED)).split())
    assert "`pile` is 0.28 wavelengths wide" in said and "too steep to exist" in said


@pytest.mark.parametrize(
    ("parts", "codes"),
    [
        ({}, set()),
        ({"members": PILE.replace("= 2 m", "= 6.2 m"), "weather": SHORT}, set()),
        ({"members": PILE.replace("= 2 m", "= 6.5 m"), "weather": SHORT}, {"outside_range"}),
        ({"weather": WAVE.replace("6 m", "8 m")}, set()),
        ({"weather": WAVE.replace("6 m", "9 m")}, {"outside_range"}),
        ({"weather": WAVE.replace("6 m", "2 m"), "depth": "depth = 9 m"}, set()),
        ({"weather": WAVE.replace("6 m", "2.6 m"), "depth": "depth = 9 m"}, {"outside_range"}),
        ({"members": PILE.replace("20) m", "3.1) m")}, set()),
        ({"members": PILE.replace("20) m", "2.9) m")}, {"left_out"}),
        ({"weather": "current { speed = 1 m/s, heading = 0 deg }"}, {"left_out"}),
        ({"weather": WAVE + WIND}, {"left_out"}),
        ({"weather": WAVE + WIND + "\nforce { value = (9, 0, 0) kN, at = (0, 0, 20) m }"}, set()),
    ],
)
def test_reservations(parts, codes):
    assert reserved(spec(**parts) + JUDGED) == codes


def test_a_pass_that_the_crest_would_turn_is_reserved():
    thin = PILE.replace("= 2 m", "= 0.3 m")
    with_crest, without = (loads(thin, fields=fields)[0] for fields in ("", 'stretching = "still_water"'))
    text = spec(thin, fields='stretching = "still_water"') + "\nconstraint c { require r.base_shear < LIMIT N }"
    assert reserved(text.replace("LIMIT", f"{(with_crest + without) / 2:.0f}")) == {"left_out"}
    assert reserved(text.replace("LIMIT", f"{2 * with_crest:.0f}")) == set()


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"depth": ""}, "needs the depth"),
        ({"weather": ""}, "nothing in this environment"),
        ({"members": ""}, "has no `member`"),
        ({"members": PILE.replace("-40", "0")}, "the seabed is at z = -30 m"),
        ({"weather": WAVE + "\n" + WAVE}, "one system of waves"),
        ({"weather": "current { speed = 1 m/s, heading = 0 deg, wind_driven = 0.5 m/s }"}, "go together"),
    ],
)
def test_impossible_input(parts, words):
    assert words in only_error(spec(**parts))
