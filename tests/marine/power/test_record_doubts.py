"""Records that contradict their header, a circuit's laws or their network."""

import numpy as np
import pytest

from helpers import only_error, reserved, run
from records import PHASES, clock, comtrade_parts, quality, three_phase, write_comtrade, write_csv

TIME = clock(0.6)
WAVE = three_phase(TIME)
LINES = WAVE - np.roll(WAVE, -1, axis=0)
RATES = [(6400, len(TIME))]
DNV = "dnv.ru_ship.ac_power_quality"
AS_LINES = PHASES.replace("phases", "lines")


def doubts(folder, file="r.cfg", rule=DNV, **options):
    return reserved(quality(file, rule=rule, **options), folder)


def amend(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


@pytest.mark.slow
@pytest.mark.parametrize(("form", "gain"), [("ASCII", 0.025), ("BINARY", 0.025), ("BINARY32", 250), ("FLOAT32", 1)])
def test_samples_outside_the_declared_range_hold_back_a_pass(form, gain, tmp_path):
    crest = int(np.abs(WAVE).max() / (1 if form == "FLOAT32" else 0.025))
    for top, verdict, codes in ((crest + 2, "pass", set()), (crest - 2, "incomplete", {"record_mismatch"})):
        write_comtrade(tmp_path, TIME, WAVE, form, 2013, RATES, ratio=6.9, gain=gain, top=top)
        assert (run(quality("r.cfg", rule=DNV), tmp_path).verdict, doubts(tmp_path)) == (verdict, codes)


@pytest.mark.parametrize("written", [b"0,0", b",", b"-563.4,563.4"])
def test_a_range_that_is_blank_or_already_scaled_declares_nothing(written, tmp_path):
    write_comtrade(tmp_path, TIME, WAVE, rates=RATES)
    amend(tmp_path / "r.cfg", b"-32767,32767", written)
    assert run(quality("r.cfg", rule=DNV), tmp_path, strict=True).verdict == "pass"


@pytest.mark.parametrize(("year", "mark"), [(1991, 999_999), (1999, 99_999), (2013, 99_999)])
def test_a_wave_may_pass_through_the_mark_if_its_range_holds_it(year, mark, tmp_path):
    gain = WAVE[0, 10] / mark
    write_comtrade(tmp_path, TIME, WAVE, "ASCII", year, RATES, gain=gain, top=9_999_999)
    assert f",{mark},".encode() in (tmp_path / "r.dat").read_bytes()
    assert run(quality("r.cfg", rule=DNV), tmp_path, strict=True).verdict == "pass"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("form", "year", "top", "mark"),
    [("ASCII", 1999, 999_990, 99_999), ("ASCII", 2013, 32_767, 99_999), ("ASCII", 1991, 32_767, 99_999), ("ASCII", 1999, 32_767, -32_768), ("BINARY", 1999, 30_000, 32_767)],
)  # fmt: skip
def test_a_mark_that_the_wave_cannot_have_reached_is_a_gap_and_no_spike(form, year, top, mark, tmp_path):
    values = WAVE.copy()
    values[0, 2000] = mark * 0.025
    write_comtrade(tmp_path, TIME, values, form, year, RATES, top=top)
    result = run(quality("r.cfg", rule=DNV), tmp_path)
    assert result.value("q.gap_time", "s") == pytest.approx(1 / 6400)
    assert (result.verdict, doubts(tmp_path)) == ("incomplete", {"flawed_record"})


@pytest.mark.parametrize(
    ("form", "declared", "held", "verdict"),
    [
        ("BINARY", b"-2048,2047", 2047, "incomplete"),
        ("BINARY", b"0,4095", 4095, "incomplete"),
        ("ASCII", b"-30000,30000", 30_000, "incomplete"),
        ("BINARY", b"-2048,2047", 2046, "pass"),
        ("BINARY", b"2040,2047", 2047, "pass"),
    ],
)
def test_direct_voltage_is_clipped_at_a_converters_limit_but_not_at_its_own_extreme(
    form, declared, held, verdict, tmp_path
):
    write_comtrade(tmp_path, TIME, np.full((1, len(TIME)), 1000.0), form, rates=RATES, gain=1000 / held)
    amend(tmp_path / "r.cfg", b"-32767,32767", declared)
    assert run(quality("r.cfg", 'dc = "U1"', "dc", rule="iacs.ur_e5.dc_power_quality"), tmp_path).verdict == verdict


@pytest.mark.parametrize(("stretch", "codes"), [(1.004, set()), (0, set()), (1000, set()), (1.02, {"record_mismatch"})])
def test_the_timestamps_must_agree_with_the_rate(stretch, codes, tmp_path):
    write_comtrade(tmp_path, TIME * stretch, WAVE, rates=RATES)
    assert doubts(tmp_path) == codes


@pytest.mark.parametrize(("added", "codes"), [(b",", set()), (b",0", {"record_mismatch"})])
def test_a_row_must_have_the_channels_that_are_declared(added, codes, tmp_path):
    write_comtrade(tmp_path, TIME, WAVE, "ASCII", rates=RATES)
    amend(tmp_path / "r.dat", b"\r\n", added + b"\r\n")
    assert doubts(tmp_path) == codes


def test_padding_may_go_unread_but_a_second_record_may_not(tmp_path):
    write_comtrade(tmp_path, TIME, WAVE, rates=RATES)
    _, data = comtrade_parts(TIME, WAVE, rates=RATES)
    for tail, codes in ((bytes(16 * 40), set()), (data, {"flawed_record"})):
        (tmp_path / "r.dat").write_bytes(data + tail)
        assert doubts(tmp_path) == codes


def test_a_second_record_in_text_is_doubted_too(tmp_path):
    write_comtrade(tmp_path, TIME, WAVE, "ASCII", rates=RATES)
    data = (tmp_path / "r.dat").read_bytes()
    (tmp_path / "r.dat").write_bytes(data + data)
    assert doubts(tmp_path) == {"flawed_record"}


def test_a_header_of_another_frequency(tmp_path):
    write_comtrade(tmp_path, TIME, WAVE, rates=RATES)
    amend(tmp_path / "r.cfg", b"\r\n50\r\n", b"\r\n60\r\n")
    assert doubts(tmp_path) == {"record_mismatch"}


@pytest.mark.parametrize(
    ("channels", "sound", "doubtful"),
    [
        (PHASES, 0.76 * WAVE, 0.74 * WAVE),
        (PHASES, WAVE, WAVE / 1000),
        (PHASES, three_phase(TIME, hertz=55.5), three_phase(TIME, hertz=56.5)),
        (AS_LINES, LINES * [[1.04], [1], [1]], LINES * [[1.06], [1], [1]]),
        (AS_LINES, LINES[::-1], LINES[[0, 1, 1]]),
        (PHASES, WAVE, np.where(TIME < 0.3, WAVE, WAVE[:, 1920:1921])),
    ],
    ids=["level", "unit", "frequency", "sum of lines", "repeated channel", "frozen"],
)
def test_a_record_against_its_network_and_against_physics(channels, sound, doubtful, tmp_path):
    for values, is_doubted in ((sound, False), (doubtful, True)):
        write_csv(tmp_path / "r.csv", TIME, values)
        assert ("record_mismatch" in doubts(tmp_path, "r.csv", channels=channels)) == is_doubted


@pytest.mark.parametrize(
    ("names", "given", "codes"),
    [
        (["U12", "U23", "U31"], "lines", set()),
        (["U12", "U23", "U31"], "phases", {"record_mismatch"}),
        (["V_AN", "V_BN", "V_CN"], "phases", set()),
        (["V_AN", "V_BN", "V_CN"], "lines", {"record_mismatch"}),
    ],
)
def test_the_channels_names_against_the_connection_that_is_claimed(names, given, codes, tmp_path):
    header = ",".join(["t", *(f"{name} [V]" for name in names)])
    write_csv(tmp_path / "r.csv", TIME, LINES if given == "lines" else WAVE, header)
    assert doubts(tmp_path, "r.csv", channels=f"{given} = {names}".replace("'", '"')) == codes


@pytest.mark.parametrize(
    ("volts", "phases", "codes"),
    [(230, "", set()), (690, "", {"left_out"}), (690, "phases = 1", set()), (230, "phases = 3", {"left_out"})],
)
def test_one_voltage_does_not_judge_three_phases(volts, phases, codes, tmp_path):
    write_csv(tmp_path / "r.csv", TIME, LINES * volts / 690)
    network = f'kind = "ac", voltage = {volts} V, frequency = 50 Hz, {phases}'
    assert doubts(tmp_path, "r.csv", channels='lines = "U1"', network=network) == codes


def test_a_network_has_one_phase_or_three():
    assert "1 or 3" in only_error('network n { kind = "ac", voltage = 690 V, frequency = 50 Hz, phases = 2 }')


def test_a_flaw_reaches_a_constraint_and_outlasts_accept_flaws(tmp_path):
    write_csv(tmp_path / "r.csv", TIME, WAVE.clip(-550, 550))
    for text in (quality() + "constraint c { require q.thd < 8 % }", quality(rule=DNV, inputs="accept_flaws = true")):
        assert [run(text, tmp_path, strict=strict).verdict for strict in (False, True)] == ["pass", "incomplete"]


@pytest.mark.slow
def test_a_clipped_current_is_no_doubt_on_the_voltage(tmp_path):
    write_csv(tmp_path / "r.csv", TIME, np.vstack([WAVE, WAVE[0].clip(-500, 500)]), "t,U1 [V],U2 [V],U3 [V],I")
    text = quality(channels=f'{PHASES}, currents = "I"', rule=DNV)
    assert reserved(text, tmp_path) == set()
    assert reserved(text + "\nconstraint i { require q.thds < 9 % }", tmp_path) == {"flawed_record"}


@pytest.mark.parametrize(
    ("name", "channels", "network"),
    [("test1", "V{}_G1", "6 kV, frequency = 50 Hz"), ("test2", "V{}_GC1", "13.8 kV, frequency = 60 Hz")],
)
def test_real_records_of_faults_raise_no_doubt(name, channels, network, reference_data):
    named = f"phases = {[channels.format(phase) for phase in 'ABC']}".replace("'", '"')
    text = quality((reference_data / f"comtrade/{name}.cfg").as_posix(), named, f'kind = "ac", voltage = {network}')
    assert reserved(text) == set()
