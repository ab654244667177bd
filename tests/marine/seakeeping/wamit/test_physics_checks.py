"""What WAMIT's files say of themselves, by Haskind's relation and their long-wave limits."""

import numpy as np
import pytest

from helpers import PONTOON, in_waves, only_error
from solvers.waves.dispersion import wavenumber
from solvers.waves.long_waves import long_waves
from spec_engine.marine.seakeeping.wamit.function import _wamit
from spec_engine.readers.files import Files
from spec_engine.readers.input_store import InputStore
from wamit_files import rewrite, rows_of

TANKER, SPHERE, SEMI = "wamit_tanker/tanker", "wamit_hemisphere/sphere", "volturnus_s/IEA-15-240-RWT-UMaineSemi"
COLUMNS = ["period", "frequency", "wavenumber"]


def exported(folder, sea):
    for name, text in in_waves(**PONTOON, sea=sea, analysis="wave_loads").exports().items():
        (folder / name).write_text(text)
    return folder / "r"


@pytest.fixture(scope="module")
def pontoon(tmp_path_factory):
    return exported(tmp_path_factory.mktemp("deep"), "")


def read(folder, name="run", length=1.0, column=None, depth=None):
    return _wamit(InputStore(Files(folder)), (name, None), length, None, None, column, depth)


def refusal(folder, arguments="length = 1 m"):
    return only_error(f'let f = wamit("run", {arguments})', folder)


@pytest.mark.slow
@pytest.mark.parametrize("headings", [None, [0]], ids=["all round", "one heading"])
@pytest.mark.parametrize("column", COLUMNS)
def test_a_first_column_is_read_as_told_and_refused_as_anything_else(pontoon, tmp_path, column, headings):
    rewrite(pontoon, tmp_path, column, length=8, headings=headings)
    ours, theirs = read(pontoon.parent, "r").data, read(tmp_path, length=8.0, column=column).data
    assert theirs.frequencies == pytest.approx(ours.frequencies, rel=1e-5)
    assert theirs.damping == pytest.approx(ours.damping, rel=1e-4)
    for other in set(COLUMNS) - {column}:
        assert f'first_column = "{column}"' in refusal(tmp_path, f'length = 8 m, first_column = "{other}"')


@pytest.mark.slow
def test_wavenumbers_of_finite_depth_need_that_depth(tmp_path):
    pontoon = exported(tmp_path, "depth = 15 m")
    rewrite(pontoon, tmp_path, "wavenumber", depth=15)
    assert "about 15 m deep" in refusal(tmp_path, 'length = 1 m, first_column = "wavenumber"')
    found = read(tmp_path, column="wavenumber", depth=15.0).data.frequencies
    assert found == pytest.approx(read(pontoon.parent, "r").data.frequencies, rel=1e-5)
    assert "serves only" in refusal(tmp_path, "length = 1 m, depth = 15 m")
    rewrite(pontoon, tmp_path, "wavenumber")
    assert "leave `depth` out" in refusal(tmp_path, 'length = 1 m, first_column = "wavenumber", depth = 15 m')


@pytest.mark.slow
@pytest.mark.parametrize("length", [0.3, 1.5, 20])
def test_a_wrong_length_is_refused_with_the_right_one(pontoon, tmp_path, length):
    assert f"is about {length:g} m, not 1 m" in refusal(rewrite(pontoon, tmp_path, length=length))


def test_the_other_sign_of_time_is_refused(pontoon, tmp_path):
    assert "exp(+iωt)" in refusal(rewrite(pontoon, tmp_path, conjugate=True))


def test_files_of_two_runs_are_refused(reference_data, tmp_path):
    rewrite(reference_data / TANKER, tmp_path)
    rows = np.loadtxt(tmp_path / "run.1")
    rows[:, 4] *= rows[:, 0] ** 3 / 1e4 + 3
    np.savetxt(tmp_path / "run.1", rows)
    assert "from one run" in refusal(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "depth", "area", "volume"),
    [(TANKER, np.inf, 10222, 92313), (SPHERE, 50, 78.488, 261.364), (SEMI, 200, 443.05, 20206)],
)
def test_long_waves_give_the_hydrostatics_that_wamit_printed(reference_data, name, depth, area, volume):
    evidence = read(reference_data, name).evidence
    limits = evidence.limits(depth)
    assert (limits.area.value, limits.volume.value) == pytest.approx((area, volume), rel=0.004)
    assert evidence.allows(depth) and not evidence.allows(30)


@pytest.mark.slow
@pytest.mark.parametrize("name", [TANKER, SPHERE, SEMI])
def test_real_runs_with_another_first_column_or_length_are_refused(reference_data, tmp_path, name):
    rewrite(reference_data / name, tmp_path, "frequency", length=10, hst=False)
    assert 'first_column = "frequency"' in refusal(tmp_path, "length = 10 m")
    assert "about 10 m, not 1 m" in refusal(tmp_path, 'length = 1 m, first_column = "frequency"')
    assert read(tmp_path, length=10.0, column="frequency").evidence.depth is not None


def test_three_short_waves_from_hams_are_read_as_told_and_confirm_nothing(reference_data, tmp_path):
    """Its control file asks for output of type 2, which is wavenumbers. It goes with WAMIT's .1 file for OC4."""
    rows = rows_of(reference_data / "oc4_semi/marin_semi.1")
    frequencies, chosen = 2 * np.pi / rows[:, 0], []
    for number in (0.5, 1, 1.5):
        nearest = rows[np.abs(frequencies - np.sqrt(9.80665 * number)) < 0.005]
        nearest[:, 0] = number
        chosen.append(nearest)
    np.savetxt(tmp_path / "run.1", np.vstack(chosen))
    (tmp_path / "run.3").write_text((reference_data / "oc4_semi/hams_Buoy.3").read_text())
    run = read(tmp_path, column="wavenumber")
    assert run.data.frequencies == pytest.approx([2.214, 3.132, 3.835], abs=1e-3)
    assert run.evidence.depth is None


@pytest.mark.slow
def test_a_suffix_in_capitals_is_found(pontoon, tmp_path):
    (rewrite(pontoon, tmp_path) / "run.hst").rename(tmp_path / "run.HST")
    assert read(tmp_path).data.stiffness == pytest.approx(read(pontoon.parent, "r").data.stiffness)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "depth", "metacentre"), [(TANKER, np.inf, 12.48), (SEMI, 200, 10.8)])
def test_a_limit_from_shorter_waves_owns_its_error_or_is_not_given(reference_data, name, depth, metacentre):
    """The transverse metacentres follow from the stiffnesses that WAMIT printed."""
    data, given = read(reference_data, name).data, 0
    for rows in ([first, first + step] for first in range(35) for step in (2, 6)):
        frequencies = data.frequencies[rows]
        impedance = data.added_mass[rows] - 1j * data.damping[rows] / frequencies[:, None, None]
        if found := long_waves(
            frequencies, wavenumber(frequencies, depth), data.headings, impedance, data.excitation[rows]
        ):
            given += 1
            assert not found.metacentres[1].differs(metacentre, 0.02 * metacentre)
    assert 4 < given < 50
