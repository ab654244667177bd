"""Expected values: a plain simulation of the same model, in twenty storms of three hours.

Waves and gusts are sums of sines. Slow surge is stepped through time against the lines' true restoring force, under
Newman's drift and the square of the wind's speed. The line is solved at every instant, and its cycles are rainflow counted.
"""

import numpy as np
import pytest

from helpers import moored, on_mooring, run
from solvers.mooring.lines import Line, Mooring, Segment
from solvers.mooring.spread import Spread
from solvers.waves.spectra import jonswap

pytestmark = pytest.mark.slow

STORMS, STEP, COUNT = 20, 0.25, 43_200
HS, TP, WIND, DAMPING = 1.2, 5.5, 12.0, 0.15
SOLVED = np.linspace(0.5, 2.2, 69)
SPEC = (
    moored(
        f"waves: jonswap {{ hs = {HS} m, tp = {TP} s, heading = 0 deg }}, wind {{ speed = {WIND} m/s, heading = 0 deg }}",
        vessel="windage sail { area = 60 m^2, at = (0, 0, 0) m }",
        loading="damping { roll = 500 kN*m*s/rad }",
    )
    + f"""environment all_year {{ depth = 40 m
      waves: scatter {{ hs = [{HS}] m, tp = [{TP}] s, wind_speeds = [{WIND}] m/s, occurrences = [1], headings = [0] deg }} }}
    """
    + on_mooring("mooring_tensions", f"low_frequency_damping = {DAMPING}")
    + on_mooring("mooring_fatigue", f"low_frequency_damping = {DAMPING}", "wear").replace("= e,", "= all_year,")
    + on_mooring("motions", name="waves")
    + on_mooring("wave_loads", name="loads")
    + on_mooring("mooring_statics", name="mean")
).replace("panel_size = 2 m", "panel_size = 1.5 m")


def rainflow(series):
    turns = series[1:-1][np.diff(series)[:-1] * np.diff(series)[1:] < 0]
    stack, ranges = [], []
    for turn in turns.tolist():
        stack.append(turn)
        while len(stack) > 3 and abs(stack[-2] - stack[-3]) <= min(
            abs(stack[-1] - stack[-2]), abs(stack[-3] - stack[-4])
        ):
            ranges.append(abs(stack[-2] - stack[-3]))
            del stack[-3:-1]
    return np.concatenate([ranges, np.abs(np.diff(stack))[::2]])


@pytest.fixture(scope="module")
def result():
    return run(SPEC)


@pytest.fixture(scope="module")
def simulation(result):
    random, frequencies = np.random.default_rng(4), 2 * np.pi * np.fft.fftfreq(COUNT, STEP)[: COUNT // 2]

    def at_frequencies(call):
        values = result.value(f"[waves.{call} for w in {SOLVED.tolist()} rad/s]")
        return np.array(values)

    def spread_over(values):
        return np.interp(frequencies, SOLVED, values)

    def sines(density):
        parts = random.normal(size=(2, STORMS, len(frequencies))) * np.sqrt(density * frequencies[1])
        return parts[0] + 1j * parts[1]

    def summed(amplitudes):
        return np.fft.ifft(amplitudes, COUNT) * COUNT

    waves = sines(jonswap(HS, TP, 3.3, 0, None).density(frequencies))
    surge, heave, pitch = (
        summed(
            waves
            * spread_over(
                at_frequencies(f'rao("{name}", w, 0 deg)') * np.exp(1j * at_frequencies(f'phase("{name}", w, 0 deg)'))
            )
        ).real
        for name in ("surge", "heave", "pitch")
    )
    drift = (
        summed(waves * spread_over(at_frequencies('drift_coefficient("surge", w, 0 deg)'))) * summed(waves).conj()
    ).real
    # The NPD spectrum, in m²/s² per Hz.
    reduced = 172 * frequencies / (2 * np.pi) * (WIND / 10) ** -0.75
    gusts = 320 * (WIND / 10) ** 2 / (1 + reduced**0.468) ** (5 / 3 / 0.468) / (2 * np.pi) * (frequencies > 0)
    force = drift + 1.225 / 2 * (60 + 8 * 3) * (WIND + summed(sines(gusts)).real) ** 2

    lines = Spread(
        Mooring(
            tuple(
                Line(name="", fairlead=(0, 0, 0), anchor=anchor, segments=(Segment(length, 400, 200e6),), joints=())
                for anchor, length in (((-300, 0), 300), ((300, 0), 300), ((0, 300), 306), ((0, -300), 306))
            ),
            40,
        )
    )
    level, offsets = result.value("mean.position.z"), np.linspace(-8, 8, 801)
    fairleads = np.array([(-10, 0, level), (10, 0, level), (0, 4, level), (0, -4, level)])
    restoring = lines.pull(fairleads + offsets[:, None, None] * (1, 0, 0)).force[..., 0].sum(axis=1)
    mass = 320e3 + result.value('loads.added_mass("surge", "surge", 0.15 rad/s)')
    damping = 2 * DAMPING * np.sqrt(mass * result.value('mean.stiffness("surge", "surge")'))
    slow, place, speed = np.empty(force.shape), np.full(STORMS, result.value("mean.offset")), np.zeros(STORMS)
    for index in range(COUNT):
        speed += STEP * (force[:, index] + np.interp(place, offsets, restoring) - damping * speed) / mass
        slow[:, index] = place = place + STEP * speed

    def tension(x, z):
        places = np.tile(fairleads, (np.size(x), 1, 1))
        places[:, 0] += np.column_stack([np.ravel(x), 0 * np.ravel(x), np.ravel(z)])
        return lines.pull(places, np.tile([True, False, False, False], (len(places), 1))).tension[:, 0]

    # The way that tightens the line is that at the far end of its motion.
    rise, far = heave + 10 * pitch, np.median((slow + surge).max(axis=1))
    still, ahead, up = tension(far + np.array([0, 1e-3, 0]), np.array([0, 0, 1e-3]))
    way = np.array([ahead - still, up - still]) / np.hypot(ahead - still, up - still)
    return {
        "slow": way[0] * slow,
        "waves": way[0] * surge + way[1] * rise,
        "offset": slow + surge,
        "tension": np.array([tension(x, z) for x, z in zip(slow + surge, rise, strict=True)]),
    }


def test_the_mean_position(result, simulation):
    assert result.value("r.mean_offset") == pytest.approx(simulation["offset"].mean(), rel=0.05)


@pytest.mark.parametrize(("name", "band", "tolerance"), [("slow_motion", "slow", 0.05), ("wave_motion", "waves", 0.02)])
def test_the_fairleads_motion_in_each_band(result, simulation, name, band, tolerance):
    assert result.value(f"r.line(m.leg[180 deg]).{name}") == pytest.approx(simulation[band].std(), rel=tolerance)


@pytest.mark.parametrize("name", ["tension", "offset"])
def test_the_greatest_rise_above_the_mean_is_that_of_a_typical_storm(result, simulation, name):
    # The combination of the two bands is a rule of thumb, and single storms differ by a tenth.
    mean, greatest = result.value(f"r.mean_{name}"), result.value(f"r.max_{name}")
    assert greatest - mean == pytest.approx(np.median(simulation[name].max(axis=1)) - mean, rel=0.15)


def test_fatigue_damage_is_no_less_than_rainflow_counting_gives_and_not_twice_as_much(result, simulation):
    counted = np.mean([np.sum(rainflow(storm) ** 3) for storm in simulation["tension"]]) * 365.25 * 8
    segment = "item(wear.segments, 3)"
    assert (
        1
        <= result.value(f"{segment}.cycles_per_year") * result.value(f"{segment}.equivalent_range(3)") ** 3 / counted
        < 2
    )


def test_fatigue_ranges_follow_a_line_that_stiffens():
    """In long, high waves and shallow water the tension is far from linear, and slow drift is slight."""
    sea = "waves: scatter { hs = [3] m, tp = [14] s, occurrences = [1], headings = [0] deg }"
    storm = "environment one { depth = 40 m, waves: jonswap { hs = 3 m, tp = 14 s, heading = 0 deg } }\n"
    others = on_mooring("mooring_tensions", name="storm") + on_mooring("mooring_statics", name="mean")
    result = run(moored(sea) + storm + on_mooring("mooring_fatigue") + others.replace("= e,", "= one,"))
    amplitudes = np.random.default_rng(1).rayleigh(result.value("storm.line(m.leg[180 deg]).wave_motion"), 200_000)
    line = Line(name="", fairlead=(0, 0, 0), anchor=(-300, 0), segments=(Segment(300, 400, 200e6),), joints=())
    lines, centre = Spread(Mooring((line,), 40)), np.add(result.value("mean.position"), (-10, 0, 0))
    pull = lines.pull(centre[None, None])
    way = -pull.force[0, 0] @ pull.stiffness[0, 0]
    steps = amplitudes[:, None, None] * way / np.linalg.norm(way)
    ranges = lines.pull(centre + steps).tension - lines.pull(centre - steps).tension
    assert result.value("item(r.segments, 3).equivalent_range(4)") == pytest.approx(np.mean(ranges**4) ** 0.25, rel=0.1)
