"""Measured seas. Expected values are areas under simple spectra, and NDBC's own wave heights."""

import math

import numpy as np
import pytest

from helpers import PONTOON, in_waves, only_error, run

HISTORICAL = "YY MM DD hh .10 .20 .30\n96 01 01 00 0.0 2.5 0.0\n96 01 01 01 999.00 999.00 999.00\n"
REAL_TIME = "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) ... >\n2020 06 08 03 50 0.2 0.0 (0.1) 2.5 (0.2) 0.0 (0.3)\n"


def significant_height(expression, folder="."):
    table = run(f"let t = {expression}", folder).value("t")
    return 4 * math.sqrt(np.trapezoid(table["density"], table["frequency"]))


@pytest.mark.parametrize(("content", "time"), [(HISTORICAL, ', "1996-01-01 00:10"'), (REAL_TIME, "")])
def test_ndbc_layouts(tmp_path, content, time):
    (tmp_path / "b.txt").write_text(content)
    assert significant_height(f'ndbc("b.txt"{time})', tmp_path) == pytest.approx(2)


@pytest.mark.parametrize(
    ("content", "time", "words"),
    [
        (HISTORICAL, ', "1996-01-01 01:00"', "did not measure"),
        (HISTORICAL, "", "`time` must choose one"),
        (HISTORICAL, ', "1997-01-01 01:00"', "the nearest is"),
        (HISTORICAL.replace(" 2.5", ""), ', "1996-01-01 00:00"', "cut short"),
        ("#YY  MM DD hh mm WDIR WSPD\n2019 08 01 00 00 231 1.6\n", "", "no NDBC wave spectra"),
    ],
)
def test_a_buoy_record_that_is_not_there_is_refused(tmp_path, content, time, words):
    (tmp_path / "b.txt").write_text(content)
    assert words in only_error(f'let t = ndbc("b.txt"{time})', tmp_path)


@pytest.mark.slow
def test_heights_agree_with_ndbcs_own(reference_data):
    """NDBC rounds its heights to 0.1 m."""
    for line in (reference_data / "ndbc/41010.spec").read_text().splitlines()[2:150:10]:
        year, month, day, hour, minute, height = line.split()[:6]
        found = significant_height(
            f'ndbc("ndbc/41010.data_spec", "{year}-{month}-{day} {hour}:{minute}")', reference_data
        )
        assert found == pytest.approx(float(height), abs=0.12)


@pytest.mark.parametrize(
    ("name", "time"),
    [
        ("44004w2000.txt", "2000-01-01 00:00"),
        ("46042w1996.txt.gz", "1996-01-01 00:00"),
        ("swden_2018_01.txt", "2018-01-01 00:40"),
    ],
)
def test_each_historical_layout_gives_a_real_sea(reference_data, name, time):
    assert 0.5 < significant_height(f'ndbc("ndbc/{name}", "{time}")', reference_data) < 5


def test_a_blank_cell_in_a_measured_spectrum_gives_no_motions():
    rows = "| frequency [Hz] | density [m^2/Hz] |\n| 0.1 | 1 |\n| 0.2 | |\n| 0.3 | 1 |"
    sea = f"waves: measured {{ heading = 0 deg, spectrum = table {{\n{rows}\n}} }}"
    assert in_waves(**PONTOON, sea=sea).verdict == "incomplete"
