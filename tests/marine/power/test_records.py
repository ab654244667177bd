"""Reading waveforms. The faults that other readers are known for each have a case here."""

import gzip

import numpy as np
import pytest

from helpers import only_error, run
from records import PHASES, clock, comtrade_parts, quality, three_phase, write_comtrade, write_csv
from spec_engine.marine.power.records.comtrade import open_comtrade
from spec_engine.readers.files import Files

TIME = clock(0.6, 10_000)
VALUES = three_phase(TIME, 0.98, 50.5, ((5, 0.03),))
RATES = [(10_000, len(TIME))]


def is_read_truly(folder, file="r.cfg", channels=PHASES):
    result = run(quality(file, channels), folder)
    found = [result.value(f"q.{name}") for name in ("voltage_low", "frequency_high", "thd", "unbalance")]
    assert found == pytest.approx([0.98 * np.hypot(1, 0.03) - 1, 0.01, 0.03, 0], abs=2e-4)
    return result


def warnings(result):
    return " ".join(result.to_dict()["warnings"])


def samples(path):
    record = open_comtrade(Files(path.parent), path, path.name)
    pieces = list(record.pieces(range(len(record.channels)), []))
    return record, np.concatenate([one.time for one in pieces]), np.concatenate([one.values for one in pieces], axis=1)


@pytest.mark.parametrize("rates", [RATES, None])
@pytest.mark.parametrize(
    ("form", "year", "ratio"),
    [("ASCII", 1991, 1), ("BINARY", 1991, 1), ("ASCII", 1999, 6.9), ("BINARY", 1999, 6.9), ("BINARY32", 2013, 1), ("FLOAT32", 2013, 100)],
)  # fmt: skip
def test_every_revision_and_format(form, year, ratio, rates, tmp_path):
    write_comtrade(tmp_path, TIME, VALUES, form, year, rates, ratio, multiplier=1 if year == 1991 else 0.5)
    assert not warnings(is_read_truly(tmp_path))


@pytest.mark.parametrize("form", ["ASCII", "BINARY32"])
def test_a_combined_file(form, tmp_path):
    header, data = comtrade_parts(TIME, VALUES, form, 2013, RATES)
    size = "" if form == "ASCII" else f": {len(data)}"
    sections = f"--- file type: HDR ---\r\nnotes\r\n--- file type: DAT {form}{size} ---\r\n".encode()
    (tmp_path / "r.cff").write_bytes(b"--- file type: CFG ---\r\n" + header + sections + data + b"\r\n")
    is_read_truly(tmp_path, "r.cff")


def test_several_rates_give_one_axis_of_time_with_no_gap(tmp_path):
    time = np.concatenate([clock(0.3, 10_000), 0.2999 + clock(0.4, 1600)[1:]])
    time = np.concatenate([time, time[-1] + clock(0.3, 6400)[1:]])
    write_comtrade(
        tmp_path,
        time,
        three_phase(time, 0.98, 50.5, ((5, 0.03),)),
        rates=[(10_000, 3000), (1600, 3639), (6400, len(time))],
    )
    np.testing.assert_allclose(samples(tmp_path / "r.cfg")[1], time, atol=1e-12)
    result = run(quality("r.cfg"), tmp_path)
    assert result.value("q.gap_time", "s") == 0 and "too slowly sampled for harmonics" in warnings(result)
    assert [result.value("q.thd"), result.value("q.frequency_low")] == pytest.approx([0.03, 0.01], abs=2e-4)


def test_timestamps_may_wrap(tmp_path):
    write_comtrade(tmp_path, TIME + 4294.7, VALUES)
    is_read_truly(tmp_path)


def test_skew_between_channels_is_taken_out(tmp_path):
    late = np.array([three_phase(TIME, 0.98, 50.5, ((5, 0.03),), 0.3 + 2 * np.pi * 50.5e-5 * n)[n] for n in range(3)])
    write_comtrade(tmp_path, TIME, late, rates=RATES, skews=(0, 10, 20))
    is_read_truly(tmp_path)


@pytest.mark.parametrize(
    ("form", "header", "data", "words"),
    [
        ("BINARY", lambda text: text.replace(b"01/02/2024,10:00:00.000000", b"2024-31-01, 25:61:60"), bytes, ""),
        ("BINARY", lambda text: text.replace(b"Ship", "Estação".encode("latin-1")).replace(b"\r", b""), bytes, ""),
        ("BINARY", bytes, lambda data: data + b"\x1a" * 5, ""),
        ("ASCII", bytes, lambda data: data + b"\x1a", ""),
        ("BINARY", bytes, lambda data: data + b"junk", "no whole sample"),
        ("BINARY", bytes, lambda data: data + bytes(16 * 40), "not read"),
        ("BINARY", lambda text: text.replace(b",6000", b",4000"), bytes, "runs to sample 6000"),
        ("BINARY", bytes, lambda data: data[: 16 * 4000], "gap"),
        ("BINARY", bytes, lambda data: data[: 16 * 3000] + data[16 * 3010 :], "gap"),
    ],
)
def test_untidy_files_are_read_and_what_matters_is_reported(form, header, data, words, tmp_path):
    text, content = comtrade_parts(TIME, VALUES, form, rates=RATES)
    (tmp_path / "R.CFG").write_bytes(header(text))
    (tmp_path / "R.DAT").write_bytes(data(content))
    said = warnings(is_read_truly(tmp_path, "R.CFG"))
    assert words in said and bool(words) == bool(said)


@pytest.mark.parametrize("form", ["ASCII", "BINARY"])
def test_a_marked_missing_value_is_a_gap_and_no_spike(form, tmp_path):
    write_comtrade(tmp_path, TIME, np.where(np.arange(len(TIME)) == 3000, np.nan, VALUES), form, rates=RATES)
    assert is_read_truly(tmp_path).value("q.gap_time", "ms") == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b"BINARY", b"BINARY64", "not a COMTRADE format"),
        (b"BINARY", b"BINARY32", "do not fit"),
        (b"4,3A,1D", b"5,4A,1D", "r.cfg:6"),
        (b"0.025", b"x", "not a number"),
        (b",U2,", b",U1,", "2 channels named"),
        (b",V,", b",A,", "no voltage"),
        (b",V,", b",,", "unit = 1 V"),
        (b",1,1,P", b",0,0,S", "no ratio"),
    ],
)
def test_a_bad_configuration_is_refused(old, new, words, tmp_path):
    write_comtrade(tmp_path, TIME, VALUES, rates=RATES)
    (tmp_path / "r.cfg").write_bytes((tmp_path / "r.cfg").read_bytes().replace(old, new))
    assert words in only_error(quality("r.cfg"), tmp_path)


def test_every_public_record_reads_as_the_comtrade_package_reads_it(reference_data):
    import comtrade

    paths = sorted(path for path in (reference_data / "comtrade").iterdir() if path.suffix in (".cfg", ".cff"))
    assert len(paths) >= 8
    for path in paths:
        record, time, values = samples(path)
        peer = comtrade.load(str(path), encoding="latin-1", use_double_precision=True, ignore_warnings=True)
        ratios = [[one.primary / one.secondary if one.pors.upper() == "S" else 1] for one in peer.cfg.analog_channels]
        assert [one.name for one in record.channels] == [name.strip() for name in peer.analog_channel_ids]
        np.testing.assert_allclose(values, np.array(peer.analog) * ratios, rtol=1e-6, atol=1e-9)
        np.testing.assert_allclose(time, np.array(peer.time) - peer.time[0], atol=2e-6)


def test_a_relay_record_with_no_rate_has_the_frequency_that_its_header_states(reference_data):
    path = reference_data / "comtrade/real_1999_bin.cfg"
    names = [one.name for one in samples(path)[0].channels if one.unit == "V"][:3]
    result = run(quality(path.as_posix(), f"phases = {names}".replace("'", '"')))
    assert result.value("q.gap_time", "s") == 0
    assert 50 * (1 + result.value("q.frequency_deviation(1.5 s)")) == pytest.approx(50.04, abs=0.02)


def stamped(form):
    start = np.datetime64("2024-05-17T23:59:59.800000")
    return [form(str(start + np.timedelta64(round(second * 1e6), "us"))) for second in TIME]


@pytest.mark.parametrize(
    ("header", "times", "delimiter", "encoding"),
    [
        ("time [ms],U1 (V),U2 (V),U3 (V)", [f"{1000 * second:.1f}" for second in TIME], ",", "utf-8-sig"),
        ("Meter 7\nrate,10000\n\nt,U1,U2,U3\ns,V,V,V", [f"{second + 1.7e9:.4f}" for second in TIME], ",", "utf-16"),
        ("Zeit [µs];U1 [V];U2 [V];U3 [V]", [f"{1e6 * second:.0f}" for second in TIME], ";", "latin-1"),
        ("n\ttime\tU1 [V]\tU2 [V]\tU3 [V]", [f"{n}\t{second:.3f}" for n, second in enumerate(TIME)], "\t", "utf-8"),
        ("stamp,U1 [V],U2 [V],U3 [V]", stamped(lambda text: text + "+02:00"), ",", "utf-8"),
        ("Date,Time,U1 [V],U2 [V],U3 [V]", stamped(lambda text: text.replace("T", ",")), ",", "utf-8"),
        ("stamp;U1 [V];U2 [V];U3 [V]", stamped(lambda text: f"{text[8:10]}/05/2024 {text[11:]}"), ";", "utf-8"),
    ],
    ids=["milliseconds", "preamble", "decimal commas", "rounded", "iso", "midnight", "day first"],
)
def test_csv_as_instruments_write_it(header, times, delimiter, encoding, tmp_path):
    rows = "\r\n".join(
        delimiter.join([time, *(f"{value:.2f}" for value in row)]) for time, row in zip(times, VALUES.T, strict=True)
    )
    (tmp_path / "r.csv").write_bytes(
        f"{header}\n{rows.replace('.', ',') if delimiter == ';' else rows}".encode(encoding)
    )
    assert not warnings(is_read_truly(tmp_path, "r.csv"))


def test_a_packed_csv_in_kilovolts(tmp_path):
    write_csv(tmp_path / "r.csv", TIME, VALUES * 10, "t,U1,U2,U3")
    (tmp_path / "r.csv.gz").write_bytes(gzip.compress((tmp_path / "r.csv").read_bytes()))
    is_read_truly(tmp_path, "r.csv.gz", f"{PHASES}, unit = 0.0001 kV")


@pytest.mark.parametrize(
    ("rows", "channels", "words"),
    [
        ("0,1,2,3\n1,1,x,3", PHASES, "row 2"),
        ("0,1,2,3\n1,1,2,3\n0.5,1,2,3", PHASES, "backwards in row 3"),
        ("0,1,5,2,5,3,5", PHASES, "decimal comma"),
        ("", PHASES, "no samples"),
        ("0,1,2,3", 'phases = ["U1", "U2", "U4"]', 'no channel "U4"'),
        ("0,1,2,3", 'phases = ["U1", "U1", "U3"]', "twice"),
        ("0,1,2,3", 'phases = ["U1"]', "`lines`"),
        ("0,1,2,3", 'dc = ["U1"]', "is AC"),
        ("0,1,2,3", f"{PHASES}, unit = 1 kV", "remove `unit`"),
    ],
)
def test_a_bad_sheet_is_refused(rows, channels, words, tmp_path):
    (tmp_path / "r.csv").write_text(f"time [s],U1 [V],U2 [V],U3 [V]\n{rows}\n")
    assert words in only_error(quality(channels=channels), tmp_path)


def test_uneven_samples_are_not_taken_for_even_ones(tmp_path):
    time = np.cumsum(np.random.default_rng(1).uniform(5e-5, 2e-4, 8000))
    write_csv(tmp_path / "r.csv", time, three_phase(time))
    result = run(quality(), tmp_path)
    assert result.verdict == "incomplete" and "not evenly spaced" in str(result)


@pytest.mark.parametrize(("rate", "digits"), [(7680, 5), (10_240, 4), (6400, 4), (50_050, 6)])
def test_rounded_times_are_no_gaps(rate, digits, tmp_path):
    time = clock(0.6, rate)
    write_csv(tmp_path / "r.csv", time, three_phase(time, 0.98, 50.5, ((5, 0.03),)), digits=digits)
    assert not warnings(is_read_truly(tmp_path, "r.csv"))


@pytest.mark.parametrize("cell", ["", "#REF!", "#N/A"])
def test_a_sample_with_no_time_is_not_dropped(cell, tmp_path):
    (tmp_path / "r.csv").write_text(f"t,U1 [V],U2 [V],U3 [V]\n0,1,2,3\n1,1,2,3\n2,1,2,3\n{cell},1,2,3\n")
    assert "row 4" in only_error(quality(), tmp_path)


def test_a_preamble_may_name_the_channels_and_a_note_may_follow(tmp_path):
    write_csv(tmp_path / "r.csv", TIME, VALUES, "Channel,U1\nt/s,U1/V,U2/V,U3/V")
    (tmp_path / "r.csv").write_text((tmp_path / "r.csv").read_text() + "End of data\n")
    is_read_truly(tmp_path, "r.csv")


@pytest.mark.parametrize("rate", [600, 10_000])
def test_a_converter_at_its_limit_is_clipping_whatever_the_skew(rate, tmp_path):
    time = clock(0.6, rate)
    values = three_phase(time, 1.2, 50.5).clip(-32767 * 0.019, 32767 * 0.019)
    write_comtrade(tmp_path, time, values, rates=[(rate, len(time))], skews=(0, 20, 60), gain=0.019)
    assert "clipped" in warnings(run(quality("r.cfg"), tmp_path))


def test_an_endless_timestamp_is_refused_and_leaves_no_reader_behind(tmp_path):
    time = clock(0.25, 1000)
    write_comtrade(tmp_path, time, three_phase(time), "ASCII")
    data = tmp_path / "r.dat"
    data.write_bytes(data.read_bytes().replace(b",5000,", b",inf,", 1))
    assert "no timestamp" in only_error(quality("r.cfg"), tmp_path)
