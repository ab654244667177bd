"""Only a file of spectral density is read as one."""

import gzip

import numpy as np
import pytest

from helpers import only_error, run, value
from spec_engine.marine.environment.ndbc_kinds import kind_by_values

BANDS = np.r_[0.02, np.arange(0.0325, 0.095, 0.005), np.arange(0.1, 0.355, 0.01), np.arange(0.365, 0.49, 0.02)]
HEADER = "#YY  MM DD hh mm " + " ".join(f"{band:.4f}" for band in BANDS)


def refusal(name, folder):
    return only_error(f'let a = ndbc("{name}")', folder)


def historical(folder, name, records, form):
    lines = [
        f"2020 01 {1 + n // 24} {n % 24} 40 " + " ".join(form % one for one in row) for n, row in enumerate(records)
    ]
    (folder / name).write_text("\n".join([HEADER, *lines]))


def pierson_moskowitz(height, period):
    return 5 / 16 * height**2 / period**4 / BANDS**5 * np.exp(-1.25 / (period * BANDS) ** 4)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("41010.swdir", "mean wave directions"),
        ("41010.swdir2", "principal wave directions"),
        ("41010.swr1", "(r1)"),
        ("41010.swr2", "(r2)"),
        ("41010.spec", "a summary"),
        ("46097h201908qc.txt", "meteorological"),
    ],
)
def test_each_other_file_is_named_whatever_it_is_called(reference_data, tmp_path, name, words):
    (tmp_path / "41010.data_spec").write_bytes((reference_data / "ndbc" / name).read_bytes())
    error = refusal("41010.data_spec", tmp_path)
    assert words in error and "spectral wave density" in error


@pytest.mark.parametrize(
    ("suffix", "scale", "form"),
    [
        ("swdir", 1, "%d"),
        ("swdir2", 1, "%.1f"),
        ("swr1", 100, "%d"),
        ("swr2", 100, "%.2f"),
        ("swr1", 1, "%.2f"),
        ("swr2", 1, "%.2f"),
    ],
)
@pytest.mark.parametrize("blank", [0, 999])
def test_real_directional_values_in_the_historical_layout(reference_data, tmp_path, suffix, scale, form, blank):
    lines = (reference_data / f"ndbc/41010.{suffix}").read_text().splitlines()[1:]
    values = np.array([["999", *line.split()[5::2]] for line in lines], dtype=float)
    historical(tmp_path, "sea.txt", np.where(values == 999, blank, scale * values), form)
    assert "direction" in refusal("sea.txt", tmp_path).partition("\n")[0]


@pytest.mark.parametrize("letter", "dijk")
def test_a_historical_name_says_what_a_file_is(tmp_path, letter):
    historical(tmp_path, f"41010{letter}2020.txt", [np.zeros(len(BANDS))], "%.2f")
    assert "direction" in refusal(f"41010{letter}2020.txt", tmp_path)


@pytest.mark.parametrize(("height", "period"), [(0.2, 2.5), (0.6, 2.8), (1.2, 4), (0.5, 18), (18, 15)])
def test_calm_steep_and_extreme_seas_are_seas(tmp_path, height, period):
    historical(tmp_path, "island2020.txt", [densities := pierson_moskowitz(height, period)], "%.2f")
    assert value('ndbc("island2020.txt").density', unit="m^2/Hz", folder=tmp_path) == pytest.approx(
        densities, abs=0.005
    )


@pytest.mark.parametrize(
    ("heights", "is_doubted"),
    [
        ({"00 40": [4, 1]}, True),
        ({"00 40": [4, 4]}, False),
        ({"00 40": [None, 4]}, False),
        ({"00 40": [4], "01 40": [4, 1], "02 40": [0]}, False),
        ({"00 40": [0]}, True),
        ({"00 40": [0.3]}, False),
    ],
)
def test_a_record_with_a_rival_or_with_no_waves(tmp_path, heights, is_doubted):
    lines = [HEADER]
    for time, alike in heights.items():
        for height in alike:
            densities = np.full(len(BANDS), 999) if height is None else pierson_moskowitz(height, 9)
            lines.append(f"2020 01 01 {time} " + " ".join(f"{one:.2f}" for one in densities))
    (tmp_path / "sea.txt").write_text("\n".join(lines))
    spec = 'let a = ndbc("sea.txt", time = "2020-01-01 00:40")\nconstraint c { require count(a.density) > 0 }'
    found = [(one["code"], one["checks"]) for one in run(spec, tmp_path).reservations]
    assert found == ([("doubtful_record", ["c"])] if is_doubted else [])


@pytest.mark.slow
def test_no_real_record_is_taken_for_another_kind(reference_data):
    texts = [(reference_data / "ndbc" / name).read_text() for name in ("44004w2000.txt", "swden_2018_01.txt")]
    texts.append(gzip.decompress((reference_data / "ndbc/46042w1996.txt.gz").read_bytes()).decode())
    for text in texts:
        header, *lines = map(str.split, text.splitlines())
        bands = np.array([word for word in header if "." in word], dtype=float)
        assert not any(kind_by_values(bands, np.array(line[-len(bands) :], dtype=float)) for line in lines)
