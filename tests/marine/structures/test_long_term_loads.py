"""Design waves and spectral fatigue, against closed forms and plain quadrature."""

import numpy as np
import pytest
from scipy.integrate import quad

from helpers import only_error, reserved, run

SEA = "environment e {{ waves: scatter {{ hs = [4] m, tp = [10] s, occurrences = [1], gamma = 1, {} }} }}\n"


def table(size, phase=lambda w, h: 0, frequencies=None, headings=range(0, 181, 30), unit="MPa/m"):
    frequencies = np.arange(0.2, 2.01, 0.05) if frequencies is None else frequencies
    rows = "".join(f"| {w:.4f} | {h} | {size(w, h):.8f} | {phase(w, h):.5f} |\n" for w in frequencies for h in headings)
    return f"table {{\n| frequency [rad/s] | heading [deg] | amplitude [{unit}] | phase [deg] |\n{rows}}}"


def hump(w, h):
    return (10 + h / 20) * np.exp(-(((w - 0.7) / 0.25) ** 2))


def fatigue(sea="headings = [180] deg", fields="", rao=None):
    return (
        SEA.format(sea)
        + f"analysis r: spectral_fatigue {{ environment = e, life = 20 year, slope = 3, log_intercept = 12, rao = {rao or table(hump)}\n{fields} }}"
    )


@pytest.mark.parametrize(("heading", "speed"), [(180, 0), (180, 8), (30, 8)])
def test_damage_against_quadrature(heading, speed):
    def moment(order):
        def density(w):
            peak, met = np.pi / 5, w - w**2 / 9.80665 * speed * np.cos(np.radians(heading))
            return met**order * hump(w, heading) ** 2 * 5 * peak**4 / w**5 * np.exp(-1.25 * (peak / w) ** 4)

        return quad(density, 0.1, 3)[0]

    cycles = 20 * 365.25 * 86400 * np.sqrt(moment(2) / moment(0)) / (2 * np.pi)
    rao = table(hump, frequencies=np.arange(0.2, 2, 0.01), headings=[heading])
    result = run(fatigue(f"headings = [{heading}] deg", f"speed = {speed} m/s", rao))
    assert result.value("r.damage") == pytest.approx(
        cycles * (8 * moment(0)) ** 1.5 * 0.75 * np.pi**0.5 / 1e12, rel=2e-3
    )


@pytest.mark.slow
def test_courses_shares_and_mirror_images():
    def damage(*parts):
        return run(fatigue(*parts)).value("r.damage")

    bow, quarter = damage("headings = [150] deg"), damage("headings = [30] deg")
    assert damage("headings = [210] deg", "symmetric = true") == pytest.approx(bow)
    assert damage("headings = [200] deg", "courses = [50, 170] deg") == pytest.approx((bow + quarter) / 2)
    assert damage("headings = [150, 30, 270] deg, heading_shares = [3, 1, 0]") == pytest.approx(
        0.75 * bow + quarter / 4
    )


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"sea": "headings = [210] deg"}, "no headings close on both sides of 210°"),
        ({"rao": table(hump, frequencies=[0.2, 0.4, 0.6])}, "beyond the table"),
        ({"rao": table(lambda w, h: 0)}, "zero in every sea"),
    ],
)
def test_a_table_that_does_not_cover_the_sea_is_incomplete(parts, words):
    result = run(fatigue(**parts))
    assert result.verdict == "incomplete" and words in result.to_dict()["analyses"]["r"]["cause"]


@pytest.mark.slow
@pytest.mark.parametrize("factors", [(0.8, 0.6), (0.6, 0.8), (-0.8, -0.6), (0.8, -0.6)])
def test_the_design_wave_gives_both_loads_at_one_instant(factors):
    sizes = hump, lambda w, h: 12 * np.sin(np.radians(h)) * w + 1
    phases = (lambda w, h: 100 * w), lambda w, h: 40 + h
    loads = "".join(
        f"load l{n} {{ rao = {table(sizes[n], phases[n], unit='kN*m/m')}, extreme = 60 kN*m, factor = {factors[n]} }}\n"
        for n in (0, 1)
    )
    result = run(f"analysis r: design_waves {{ tolerance = 0.5 %, largest_amplitude = 30 m\n{loads} }}")
    amplitude, w, heading, phase = result.value("(r.amplitude, r.frequency, r.heading / 1 deg, r.phase / 1 deg)")
    attained = [amplitude * sizes[n](w, heading) * np.cos(np.radians(phases[n](w, heading) - phase)) for n in (0, 1)]
    assert attained == pytest.approx([60 * factor for factor in factors], rel=0.04)
    assert result.value("r.loads.attained", "kN*m") == pytest.approx([60 * factor for factor in factors], rel=0.0051)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (fatigue(rao=table(hump, headings=[0, 360])), "2 rows for 0.2 rad/s at a heading of 0°"),
        (fatigue(rao=table(hump).replace("frequency", "omega")), "one column of `frequency` or `period`"),
        (fatigue().replace("log_intercept = 12", "log_intercept = 15.606"), "belongs to `slope`"),
        (fatigue("heading_shares = [1]"), "a share for each of the 12 headings"),
        (f"analysis r: design_waves {{ load a {{ rao = {table(hump)} }} }}", "needs an `environment`"),
        (f"analysis r: design_waves {{ load a {{ rao = {table(hump)}, extreme = 3 kN }} }}", "of the kind of"),
    ],
    ids=range(6),
)
def test_impossible_input(text, words):
    assert words in only_error(text)


def test_no_design_wave_is_found_in_a_gap_between_headings():
    raos = table(lambda w, h: 10, headings=[30, 330]), table(lambda w, h: 5 + h / 30, headings=[30, 330])
    loads = "\n".join(f"load l{n} {{ rao = {rao}, extreme = 20 MPa }}" for n, rao in enumerate(raos))
    assert run(f"analysis r: design_waves {{ {loads} }}").verdict == "incomplete"


@pytest.mark.slow
@pytest.mark.parametrize(("highest", "codes"), [(1.3, set()), (0.95, {"outside_range"})])
def test_a_response_beyond_its_table_is_reserved(highest, codes):
    rao = table(hump, frequencies=np.arange(0.2, highest + 0.01, 0.05))
    waves = f"analysis w: design_waves {{ environment = e, probability = 1e-8, load a {{ rao = {rao} }} }}"
    assert reserved(fatigue(rao=rao)) == codes
    assert reserved(SEA.format("headings = [180] deg") + waves) == codes


@pytest.mark.parametrize(("highest", "codes"), [(0.75, set()), (0.65, {"outside_range"})])
def test_a_peak_at_the_end_of_a_table_is_reserved(highest, codes):
    rao = table(hump, frequencies=np.arange(0.2, highest + 0.01, 0.05))
    assert reserved(f"analysis w: design_waves {{ load a {{ rao = {rao}, extreme = 50 MPa }} }}") == codes
