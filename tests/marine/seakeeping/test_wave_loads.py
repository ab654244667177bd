"""Expected values are theory or WAMIT's, as each test says.

Several tests, here and of motions and WAMIT files, guard against faults that were reported in other programs:
FREE!ship Plus 72; digitalmodel 898; Capytaine 44, 50, 74, 163, 186, 192, 577 and 795; HAMS 26; RAFT 21.
"""

import math

import numpy as np
import pytest

import spec_engine
from helpers import PONTOON, in_waves, triangles_of, write_mesh
from solvers.common import GRAVITY
from solvers.geometry import primitives
from solvers.waves import panels
from spec_engine.marine.seakeeping.plans import panel_solve

BALL = {
    "hull": "sphere((0, 0, 0) m, 5 m)",
    "mass": 250 * math.pi / 3,
    "cog": "(0, 0, -2)",
    "vessel": "reference_point = (0, 0, 0) m",
    "radii": "(3, 3, 3)",
}
WETTED_BOX = triangles_of(primitives.box((-10, 10), (-4, 4), (-2, 0)))


def loads(frequencies, size=2, **options):
    return in_waves(
        **(PONTOON | options),
        analysis="wave_loads",
        fields=f"panel_size = {size} m, frequencies = {list(frequencies)} rad/s",
    )


def figures(result):
    wanted = [
        'added_mass("heave", "heave", 1 rad/s)',
        'damping("pitch", "pitch", 1 rad/s)',
        'excitation("sway", 1 rad/s, 60 deg)',
    ]
    return [result.value(f"r.{name}") for name in wanted]


def test_inward_faces_give_a_positive_stiffness(tmp_path):
    write_mesh(tmp_path / "in.stl", WETTED_BOX[:, ::-1])
    result = loads([1], hull='mesh("in.stl", unit = 1 m, extend_to = 3 m)', folder=tmp_path)
    assert float(result.exports()["r.hst"].splitlines()[14].split()[2]) == pytest.approx(160)
    assert figures(result) == pytest.approx(figures(loads([1])), rel=0.02)


@pytest.mark.slow
def test_a_gdf_with_a_lid_symmetry_flags_and_a_warped_panel_gives_the_loads_of_its_box(tmp_path):
    quarter = [
        "0 0 -2 0 4 -2 10 4 -2.0005 10 0 -2",
        "10 0 -2 10 4 -2.0005 10 4 0 10 0 0",
        "0 4 -2 0 4 0 10 4 0 10 4 -2.0005",
        "0 0 0 10 0 0 10 4 0 0 4 0",
    ]
    (tmp_path / "a.gdf").write_text("box\n1 9.81\n1 1\n4\n" + "\n".join(quarter))
    assert figures(loads([1], hull='mesh("a.gdf", unit = 1 m, extend_to = 3 m)', folder=tmp_path)) == pytest.approx(
        figures(loads([1])), rel=0.02
    )


@pytest.mark.slow
def test_added_mass_has_no_spike_at_an_irregular_frequency():
    """Hulme's heave added mass rises evenly from 0.3988 at ka = 2.5 to 0.4111 at ka = 3."""
    kas = [2.5, 2.53, 2.56, 2.59, 2.62]
    frequencies = [math.sqrt(ka * GRAVITY / 5) for ka in kas]
    result = loads(frequencies, 1, **BALL)
    found = [
        result.value(f'r.added_mass("heave", "heave", {frequency} rad/s)', "t") / BALL["mass"]
        for frequency in frequencies
    ]
    assert found == pytest.approx(np.interp(kas, [2.5, 3], [0.3988, 0.4111]), rel=0.01)


def test_an_open_mesh_with_y_up_is_told_of_its_edges_and_can_be_turned(tmp_path):
    write_mesh(tmp_path / "a.stl", WETTED_BOX[(WETTED_BOX[..., 2] < 0).any(axis=1)][..., [0, 2, 1]])
    with pytest.raises(spec_engine.SpecError, match=r'up = "y"'):
        loads([1], hull='mesh("a.stl", unit = 1 m, extend_to = 5 m)', folder=tmp_path)
    assert figures(
        loads([1], hull='mesh("a.stl", unit = 1 m, up = "y", extend_to = 3 m)', folder=tmp_path)
    ) == pytest.approx(figures(loads([1])), rel=0.02)


def test_a_model_taken_for_the_ship_gives_no_result(tmp_path):
    write_mesh(tmp_path / "a.stl", WETTED_BOX / 50)
    assert "the vessel sinks" in str(loads([1], hull='mesh("a.stl", unit = 1 m)', folder=tmp_path))


def test_the_longest_waves_in_shallow_water_lift_the_hull_as_a_tide_does():
    result = loads([0.02], sea="depth = 10 m")
    assert result.value('r.excitation("heave", 0.02 rad/s, 0 deg)') == pytest.approx(1000 * GRAVITY * 160, rel=0.01)


def test_a_deep_seabed_makes_no_difference():
    assert figures(loads([1], sea="depth = 45 m")) == pytest.approx(figures(loads([1])), rel=0.01)


def test_a_model_obeys_froudes_law():
    model = loads(
        [10], 0.02, hull="box((-0.1, 0.1) m, (-0.04, 0.04) m, (-0.02, 0.03) m)", mass=320e-6, radii="(0.03, 0.06, 0.06)"
    )
    assert model.value('r.added_mass("heave", "heave", 10 rad/s)') * 1e6 == pytest.approx(
        figures(loads([1]))[0], rel=0.01
    )


def test_interpolated_coefficients_are_those_of_a_direct_solve():
    swept = in_waves(**PONTOON, analysis="wave_loads")
    assert figures(swept) == pytest.approx(figures(loads([1])), rel=0.01)


@pytest.mark.slow
def test_the_stated_error_covers_the_true_one():
    coarse = loads([1], 2.5)
    fine = loads([1], 0.6)
    assert np.abs(np.divide(figures(coarse), figures(fine)) - 1).max() < coarse.value("r.panel_error") < 0.3


@pytest.mark.parametrize(
    ("frequency", "words"), [(0.75, "too far apart"), (0.1, "outside the range"), (9, "cannot resolve")]
)
def test_there_is_no_answer_where_nothing_was_solved(frequency, words):
    with pytest.raises(spec_engine.MissingValueError, match=words):
        loads([0.5, 1, 9]).value(f'r.added_mass("heave", "heave", {frequency} rad/s)')


def test_a_hull_aground_is_told_so():
    assert "only 1.5 m deep" in str(loads([1], sea="depth = 1.5 m"))


def test_a_mesh_too_large_for_memory_is_refused_with_its_estimate_before_any_work(monkeypatch):
    monkeypatch.setattr(panels, "panel", None)
    result = loads([1], 0.01)
    assert (result.verdict, "GB of memory" in str(result), panel_solve.available_memory() > 0) == (
        "incomplete",
        True,
        True,
    )


@pytest.mark.slow
def test_oc4_in_200_m_of_water_against_wamit(reference_data):
    """WAMIT's model has braces too, which add about 3 % in surge."""
    columns = ", ".join(
        f"revolve([(12, -20), (12, -14), (6, -14), (6, 12)] m, ({28.868 * math.cos(a)}, {28.868 * math.sin(a)}) m)"
        for a in np.radians([60, 180, 300])
    )
    hull = f"union(cylinder((0, 0, -20) m, (0, 0, 10) m, 6.5 m), {columns})"
    result = loads(
        [0.1, 0.6, 1.0],
        2.2,
        hull=hull,
        mass=13557,
        cog="(0, 0, -10)",
        sea="depth = 200 m",
        vessel="reference_point = (0, 0, 0) m",
    )
    rows = np.array(
        [
            line.split()
            for line in (reference_data / "oc4_semi/marin_semi.1").read_text().splitlines()
            if len(line.split()) == 5
        ],
        dtype=float,
    )
    for frequency in (0.1, 0.6, 1.0):
        for motion, mode in (("surge", 1), ("heave", 3), ("pitch", 5)):
            (theirs,) = rows[
                np.isclose(2 * np.pi / rows[:, 0], frequency, rtol=1e-3) & (rows[:, 1] == mode) & (rows[:, 2] == mode),
                3,
            ]
            assert result.value(f'r.added_mass("{motion}", "{motion}", {frequency} rad/s)') / 1000 == pytest.approx(
                theirs, rel=0.05
            )
