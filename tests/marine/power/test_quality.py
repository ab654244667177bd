"""Made waveforms, whose content is the expected value, and one real record against a least-squares fit."""

import numpy as np
import pytest

from helpers import run
from records import analysed, by_clause, clock, quality, three_phase

DNV = "dnv.ru_ship.ac_power_quality"
TONES = ((3, 0.04), (5, 0.03), (7, 0.02), (49, 0.01))


def figures(result, *names):
    return [result.value(f"q.{name}") for name in names]


def ramp(time, *corners):
    return np.interp(time, *np.transpose(corners))


@pytest.mark.parametrize("seed", range(6))
def test_windows_follow_the_fundamental_at_any_rate_phase_and_order(seed, tmp_path):
    """Frequency to 5 mHz, which is half of what class A of IEC 61000-4-30 allows."""
    random = np.random.default_rng(seed)
    hertz, level, time = random.uniform(45, 55), random.uniform(0.9, 1.1), clock(0.7, random.uniform(5800, 20_000))
    values = three_phase(time, level, hertz, TONES, random.uniform(0, 7))[random.permutation(3)]
    result, thd = analysed(tmp_path, time, values), 0.0014**0.5
    assert figures(result, "thd", "largest_harmonic", "largest_harmonic_order") == pytest.approx(
        [thd, 0.03, 5], rel=2e-3
    )
    assert figures(result, "frequency_low", "frequency_high") == pytest.approx([hertz / 50 - 1] * 2, abs=1e-4)
    assert figures(result, "voltage_low", "voltage_high") == pytest.approx([level * np.hypot(1, thd) - 1] * 2, abs=1e-4)
    assert figures(result, "unbalance", "largest_interharmonic") == pytest.approx([0, 0], abs=2e-4)


@pytest.mark.parametrize("tone", [310, 345, 350])
def test_every_interharmonic_bin_counts_at_60_hertz(tone, tmp_path):
    time = clock(1, 7680)
    network = 'kind = "ac", voltage = 690 V, frequency = 60 Hz'
    values = three_phase(time, hertz=60)[:1] * 3**0.5 + 0.02 * 690 * 2**0.5 * np.sin(2 * np.pi * tone * time)
    result = analysed(tmp_path, time, values, "t,U1 [V]", network=network, channels='lines = ["U1"]')
    assert figures(result, "largest_interharmonic", "thd") == pytest.approx([0.02, 0], abs=3e-4)


def test_unbalance_is_the_negative_over_the_positive_sequence(tmp_path):
    time = clock()
    result = analysed(tmp_path, time, three_phase(time, hertz=49) + three_phase(time, 0.03, 49, start=1)[::-1])
    assert result.value("q.unbalance") == pytest.approx(0.03, rel=1e-3)


@pytest.mark.parametrize("channels", ['phases = ["U1", "U2", "U3"], currents = ["I"]', 'currents = ["I"]'])
def test_the_three_indices_of_a_current(channels, tmp_path):
    time = clock(2)
    current = three_phase(time, tones=((5, 0.04), (7.5, 0.03)))[:1]
    result = analysed(
        tmp_path, time, np.vstack([three_phase(time), current]), "t,U1 [V],U2 [V],U3 [V],I", channels=channels
    )
    assert figures(result, "thds", "tihds", "twds") == pytest.approx([0.04, 0.03, 0.05], rel=3e-3)


def test_a_burst_at_the_very_end_is_seen(tmp_path):
    time = clock(0.59)
    values = three_phase(time, tones=((5, 0.2 * (time > 0.4)),))
    assert analysed(tmp_path, time, values).value("q.thd") > 0.18


@pytest.mark.parametrize(
    ("corners", "inputs", "steady", "transient"),
    [
        ([(1, 1), (1.02, 0.88), (2.3, 0.88), (2.32, 1)], "", "pass", "pass"),
        ([(1, 1), (1.02, 0.88), (2.6, 0.88), (2.62, 1)], "", "fail", "pass"),
        ([(1, 1), (1.02, 0.88), (2.6, 0.88), (2.62, 1)], 'system = "emergency"', "pass", "pass"),
        ([(1, 1), (1.001, 0.8), (1.04, 0.8), (1.041, 1)], "", "pass", "fail"),
        ([(0, 1.028), (5, 1.028)], "", "fail", "pass"),
        ([(4, 1), (4.02, 0.9)], "", "incomplete", "pass"),
        ([(0.5, 0.9), (0.52, 1)], "", "incomplete", "pass"),
        # Two steps of load, each recovered from; then a swing through the band, which is no recovery.
        ([(0.5, 1), (0.52, 0.9), (1.5, 0.9), (1.52, 1), (2.2, 1), (2.22, 1.1), (3.2, 1.1), (3.22, 1)], "", "pass", "pass"),
        ([(0.5, 1), (0.52, 0.9), (1.5, 0.9), (1.6, 1.1), (2.6, 1.1), (2.62, 1)], "", "fail", "pass"),
        ([(1, 1), (1.02, 0), (2, 0), (2.02, 1)], "", "pass", "fail"),
    ],
)  # fmt: skip
def test_a_departure_is_a_transient_only_if_it_is_seen_to_end_in_time(corners, inputs, steady, transient, tmp_path):
    time = clock(5, 1600)
    verdicts = by_clause(analysed(tmp_path, time, three_phase(time, ramp(time, *corners)), rule=DNV, inputs=inputs))
    assert (verdicts["steady voltage"], verdicts["transient voltage"]) == (steady, transient)
    assert (verdicts["steady frequency"], verdicts["distortion"]) == ("pass", "incomplete")


def test_hunting_is_no_recovery(tmp_path):
    time = clock(8, 1600)
    level = 1 + 0.04 * np.sin(np.pi * time)
    assert by_clause(analysed(tmp_path, time, three_phase(time, level), rule=DNV))["steady voltage"] == "fail"


@pytest.mark.slow
def test_recovery_times_are_those_of_the_envelope(tmp_path):
    time = clock(9, 1600)
    values = three_phase(time, ramp(time, (1, 1), (1.2, 0.88), (2.4, 1)), ramp(time, (1, 50), (2, 46), (8, 50)))
    result = analysed(tmp_path, time, values)
    assert result.value("q.voltage_recovery(-3 %, 3 %, 5 s)", "s") == pytest.approx(0.75 * 1.4, abs=0.005)
    assert result.value("q.frequency_recovery(-5 %, 5 %, 5 s)", "s") == pytest.approx(0.375 * 7, abs=0.005)
    assert result.value("q.frequency_low") == pytest.approx(-0.08, abs=5e-4)


@pytest.mark.parametrize(
    ("seconds", "rate", "voltage", "distortion"),
    [(0.2, 6400, "pass", "pass"), (0.19, 6400, "incomplete", "incomplete"), (1, 3200, "pass", "incomplete"), (1, 400, "incomplete", "incomplete")],
)  # fmt: skip
def test_a_record_too_short_or_slow_leaves_just_those_clauses_incomplete(seconds, rate, voltage, distortion, tmp_path):
    time = clock(seconds, rate)
    verdicts = by_clause(analysed(tmp_path, time, three_phase(time), rule=DNV))
    assert (verdicts["transient voltage"], verdicts["distortion"]) == (voltage, distortion)


def dropped(time, values):
    return np.delete(time, 3000), np.delete(values, 3000, axis=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spoil", "word"),
    [
        (dropped, "gap"),
        (lambda time, values: (time + 2 * (time > 0.5), values), "gap"),
        (lambda time, values: (time, np.where(abs(time - 0.5) < 0.01, np.nan, values)), "gap"),
        (lambda time, values: (time, np.where(time > 0.8, np.nan, values)), "gap"),
        (lambda time, values: (time, values.clip(-550, 550)), "clipped"),
    ],
)
def test_gaps_and_clipping_are_reported_and_hold_back_a_pass(spoil, word, tmp_path):
    time = clock()
    result = analysed(tmp_path, *spoil(time, three_phase(time)), rule=DNV)
    assert result.verdict == "incomplete" and word in " ".join(result.to_dict()["warnings"])
    assert run(quality(rule=DNV, inputs="accept_flaws = true"), tmp_path).verdict == "pass"


def direct(tmp_path, volts, time, rule="iacs.ur_e5.dc_power_quality", inputs=""):
    return analysed(
        tmp_path, time, volts[None], "t,U [V]", network="dc", channels='dc = ["U"]', rule=rule, inputs=inputs
    )


def test_dc_deviation_ripple_and_cyclic_variation(tmp_path):
    time = clock(2, 6000)
    result = direct(tmp_path, 880 + 20 * np.sin(2 * np.pi * 300 * time), time)
    expected = [-0.12, -0.12, 20 / 880 / 2**0.5, 20 / 880]
    assert figures(result, "voltage_low", "voltage_high", "ripple", "cyclic_variation") == pytest.approx(
        expected, rel=1e-3
    )
    assert result.verdict == "fail"
    for rule in ("dnv.ru_ship", "iacs.ur_e5"):
        assert (
            run(
                quality("r.csv", 'dc = "U"', "dc", "", f"{rule}.battery_power_quality", "charging = false"), tmp_path
            ).verdict
            == "pass"
        )


def test_a_slow_dc_log_gives_the_level_but_no_ripple(tmp_path):
    verdicts = by_clause(direct(tmp_path, np.full(600, 1000.0), clock(600, 1)))
    assert (verdicts["record"], verdicts["voltage"], verdicts["ripple"]) == ("pass", "pass", "incomplete")


def test_the_report_shows_the_bands_the_spectrum_and_the_dips(tmp_path):
    time = clock(2)
    analysed(
        tmp_path, time, three_phase(time, ramp(time, (1, 1), (1.1, 0.87), (1.5, 1)), tones=TONES), rule=DNV
    ).write_html(tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert all(
        words in page
        for words in ("Voltage in its limits", "Frequency in its limits", "Voltage harmonics", "Dips and swells")
    )


def test_a_real_record_of_9_6_cycles_is_too_short_but_agrees_with_a_least_squares_fit(reference_data):
    from solvers.power.harmonics import spectra

    path = reference_data / "comtrade/2020224_181521_PowRaw.csv"
    channels = 'phases = ["MODAQ_Va_V", "MODAQ_Vb_V", "MODAQ_Vc_V"], unit = 1 V'
    result = run(quality(path.as_posix(), channels, 'kind = "ac", voltage = 13.8 kV, frequency = 60 Hz', rule=DNV))
    assert by_clause(result)["distortion"] == by_clause(result)["steady voltage"] == "incomplete"
    values = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2, 3)).T
    orders = np.abs(spectra(values, np.zeros(1), np.array([9 * 50_000 / 59.961]), 9, 451)[:, 0, 9::9])
    assert orders[:, 0] == pytest.approx([8038, 7829, 8073], abs=2)
    assert 100 * np.linalg.norm(orders[:, 1:], axis=1) / orders[:, 0] == pytest.approx([1.85, 1.06, 1.80], abs=0.02)


@pytest.mark.parametrize(
    ("rate", "shape", "is_clipped"),
    [
        (6400, lambda time: three_phase(time, 1.3).clip(-610, 610) + np.random.default_rng(0).normal(0, 0.1, (3, len(time))), True),
        (1600, lambda time: three_phase(time, 1.2).clip(-610, 610), True),
        (6400, lambda time: np.round(three_phase(time, tones=((5, -0.04),)) / 0.4) * 0.4, False),
        (6400, lambda time: np.round(three_phase(time, tones=((3, 0.11),)) / 0.4) * 0.4, False),
        (20_000, lambda time: np.round(three_phase(time) / 5) * 5, False),
    ],
)  # fmt: skip
def test_clipping_is_told_from_a_flat_top_and_from_coarse_steps(rate, shape, is_clipped, tmp_path):
    time = clock(0.5, rate)
    assert (analysed(tmp_path, time, shape(time)).value("q.clipped_time") > 0) == is_clipped


def test_a_slower_stretch_counts_for_the_orders_that_it_resolves(tmp_path):
    time = np.concatenate([clock(0.5), 0.5 + clock(2, 1600)])
    values = three_phase(time, tones=((5, 0.15 * (time > 1)),))
    assert by_clause(analysed(tmp_path, time, values, rule=DNV))["distortion"] == "fail"


@pytest.mark.parametrize("moment", [9, 10, 12.5])
def test_a_step_of_dc_cannot_hide_between_windows(moment, tmp_path):
    time = clock(20, 1000)
    assert direct(tmp_path, 1000 - 80.0 * (time >= moment), time).value("q.cyclic_variation") > 0.06
