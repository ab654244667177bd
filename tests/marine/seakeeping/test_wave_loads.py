"""Expected values are theory or WAMIT's, as each test says.

The "known faults", here and in the tests of motions and of WAMIT files, are public reports on other programs:
1 FREE!ship Plus 72; 2 digitalmodel 898; 3 to 10 Capytaine 50, 44, 186, 163, 74, 577, 192 and 795; 11 HAMS 26; 12 RAFT 21.
"""

import math

import numpy as np
import pytest
from attrs import evolve
from scipy.special import jvp, yvp

import spec_engine
from helpers import PONTOON, in_waves, triangles_of, write_mesh
from solvers.common import GRAVITY
from solvers.geometry import primitives
from solvers.geometry.topology import weld
from solvers.waves import panels, potentials
from solvers.waves.dispersion import frequency_of, wavenumber
from spec_engine.marine.seakeeping import panel_solve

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


@pytest.mark.parametrize("depth", [0.5, 20, math.inf])
def test_the_wavenumber_obeys_the_dispersion_relation(depth):
    frequencies = np.geomspace(0.01, 30, 40)
    assert frequency_of(wavenumber(frequencies, depth), depth) == pytest.approx(frequencies, rel=1e-12)


def test_symmetry_changes_nothing():
    """To the four digits in which Capytaine's integrals agree for a panel and its mirror image."""
    quarter = panels.panel(panels.wetted_hull(primitives.box((-10, 10), (-4, 4), (-2, 3))), 2.5)
    vertices, faces = weld(
        np.concatenate(
            [(quarter.vertices[quarter.faces] * mirror)[:, :: int(mirror.prod())] for mirror in quarter.mirrors]
        )
    )
    whole = evolve(
        quarter,
        vertices=vertices,
        faces=faces,
        symmetric=np.zeros(2, dtype=bool),
        inner_points=np.vstack(quarter.mirrors[:, None] * quarter.inner_points),
    )
    ours, theirs = (potentials.solve(mesh, 15.0, 24, 1.5) for mesh in (quarter, whole))
    for name in ("added_mass", "excitation", "drift_fixed"):
        assert getattr(ours, name) == pytest.approx(
            getattr(theirs, name), abs=1e-4 * np.abs(getattr(theirs, name)).max()
        )


def test_a_pile_on_the_seabed_follows_maccamy_and_fuchs():
    mesh = panels.panel(panels.wetted_hull(primitives.cylinder((0, 0, -10), (0, 0, 5), 10)), 1.2)
    pile = evolve(mesh, faces=mesh.faces[(mesh.vertices[mesh.faces, 2] > -9.99).any(axis=1)])
    for ka in (0.3, 1.0, 2.0):
        k = ka / 5
        force = 4 * GRAVITY * math.tanh(10 * k) / k**2 / math.hypot(jvp(1, ka), yvp(1, ka))
        assert abs(potentials.solve(pile, 10.2, 24, float(frequency_of(k, 10.2))).excitation[0, 0]) == pytest.approx(
            force, rel=0.05
        )


def test_mean_yaw_drift_of_a_sphere_off_the_origin_is_that_of_its_force():
    mesh = panels.panel(panels.wetted_hull(primitives.sphere((0, 0, 0), 5)), 1.5)
    vertices, faces = weld(
        np.concatenate([(mesh.vertices[mesh.faces] * mirror)[:, :: int(mirror.prod())] for mirror in mesh.mirrors])
    )
    moved = panels.Panels(vertices + np.array([3, 7, 0]), faces, np.zeros(2, dtype=bool), np.empty((0, 3)), 1.5)
    surge, sway, yaw = potentials.solve(moved, 9.0, 48, 1.2).drift_fixed[5]
    assert (sway / surge, yaw) == pytest.approx((math.tan(math.radians(37.5)), 3 * sway - 7 * surge), rel=0.01)


def test_known_fault_1_and_2_inward_faces_give_a_positive_stiffness(tmp_path):
    write_mesh(tmp_path / "in.stl", WETTED_BOX[:, ::-1])
    result = loads([1], hull='mesh("in.stl", unit = 1 m, extend_to = 3 m)', folder=tmp_path)
    assert float(result.exports()["r.hst"].splitlines()[14].split()[2]) == pytest.approx(160)
    assert figures(result) == pytest.approx(figures(loads([1])), rel=0.02)


def test_known_fault_3_5_and_8_a_gdf_with_a_lid_symmetry_flags_and_a_warped_panel(tmp_path):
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


def test_known_fault_4_no_spike_at_an_irregular_frequency():
    """Hulme's heave added mass rises evenly from 0.3988 at ka = 2.5 to 0.4111 at ka = 3."""
    kas = [2.5, 2.53, 2.56, 2.59, 2.62]
    frequencies = [math.sqrt(ka * GRAVITY / 5) for ka in kas]
    result = loads(frequencies, 1, **BALL)
    found = [
        result.value(f'r.added_mass("heave", "heave", {frequency} rad/s)', "t") / BALL["mass"]
        for frequency in frequencies
    ]
    assert found == pytest.approx(np.interp(kas, [2.5, 3], [0.3988, 0.4111]), rel=0.01)


def test_known_fault_6_an_open_mesh_with_y_up_is_told_of_its_edges_and_can_be_turned(tmp_path):
    write_mesh(tmp_path / "a.stl", WETTED_BOX[(WETTED_BOX[..., 2] < 0).any(axis=1)][..., [0, 2, 1]])
    with pytest.raises(spec_engine.SpecError, match=r'up = "y"'):
        loads([1], hull='mesh("a.stl", unit = 1 m, extend_to = 5 m)', folder=tmp_path)
    assert figures(
        loads([1], hull='mesh("a.stl", unit = 1 m, up = "y", extend_to = 3 m)', folder=tmp_path)
    ) == pytest.approx(figures(loads([1])), rel=0.02)


def test_known_fault_7_a_model_taken_for_the_ship_gives_no_result(tmp_path):
    write_mesh(tmp_path / "a.stl", WETTED_BOX / 50)
    assert "the vessel sinks" in str(loads([1], hull='mesh("a.stl", unit = 1 m)', folder=tmp_path))


def test_known_fault_10_the_longest_waves_in_shallow_water_lift_the_hull_as_a_tide_does():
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


def test_the_stated_error_covers_the_true_one():
    coarse, fine = loads([1], 2.5), loads([1], 0.6)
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
