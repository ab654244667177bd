"""WAMIT's own files, and a round trip through ours."""

import numpy as np
import pytest

import spec_engine
from helpers import PONTOON, in_waves, only_error, run

SEA = "waves: jonswap { hs = 1 m, tp = 7 s, heading = 140 deg }"
WANTED = [
    'rms("heave")',
    'rms("roll")',
    'rao("pitch", 6 s, 140 deg)',
    'phase("sway", 6 s, 220 deg)',
    'natural_period("roll")',
]
TANKER = """
vessel v { reference_point = (0, 0, 0) m }
loading l {
  vessel = v
  weight all { mass = 94_620.21 t, cog = (3.93, 0, 2.5) m, radii = (16.835, 63.790, 66.304) m }
  damping { surge = 410 kN*s/m, roll = 1560 MN*m*s/rad }
}
environment e { }
analysis r: motions { loading = l, environment = e, file = wamit("wamit_tanker/tanker", length = 1 m, hst_has_weight = true) }
"""
SHIFTED = PONTOON | {"hull": "box((20, 40) m, (-4, 4) m, (0, 5) m)", "cog": "(30, 0, 2)"}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wamit")
    for name, text in in_waves(**SHIFTED, analysis="wave_loads").exports().items():
        (folder / name).write_text(text)
    return folder


def figures(result):
    return [result.value(f"r.{name}") for name in WANTED]


def from_files(folder, arguments="length = 1 m", **options):
    return in_waves(**(SHIFTED | options), sea=SEA, fields=f'file = wamit("r", {arguments})', folder=folder)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "options"),
    [("length = 1 m", {}), ("length = 1 m, origin = (0, 0, 2) m, hst_has_weight = true", {"hull": "none"})],
    ids=["with a hull", "with no hull"],
)
def test_exported_files_stand_in_for_the_solve(exported, arguments, options):
    result = from_files(exported, arguments, **options)
    assert figures(result) == pytest.approx(figures(in_waves(**SHIFTED, sea=SEA)), rel=0.02)
    assert "<svg" in result.to_html()
    with pytest.raises(spec_engine.MissingValueError, match="not in WAMIT"):
        result.value('r.mean_drift("surge")')


@pytest.mark.slow
def test_with_no_hull_the_origin_is_on_the_waterline(exported):
    result = from_files(
        exported,
        "length = 1 m, origin = (0, 0, 2) m, hst_has_weight = true",
        hull="none",
        vessel="point bow { at = (40, 0, 5) m }",
    )
    assert result.value("r.point(v.bow).height") == 3


@pytest.mark.slow
def test_too_few_frequencies_give_no_statistics(tmp_path):
    for name, text in (
        in_waves(**SHIFTED, analysis="wave_loads", fields="panel_size = 2 m, frequencies = [0.3, 1.3, 2.4] rad/s")
        .exports()
        .items()
    ):
        (tmp_path / name).write_text(text)
    with pytest.raises(spec_engine.MissingValueError, match="in their gaps"):
        from_files(tmp_path).value('r.rms("heave")')


@pytest.mark.parametrize(("name", "lost"), [("r.1", 20), ("r.3", 9), ("r.hst", 12)])
def test_a_file_cut_short_is_refused(exported, tmp_path, name, lost):
    for path in exported.iterdir():
        (tmp_path / path.name).write_text(
            "\n".join(path.read_text().splitlines()[: -lost if path.name == name else None])
        )
    assert f'"{name}" lacks' in only_error('let f = wamit("r", length = 1 m)', tmp_path)


def test_the_tankers_files_give_wamits_own_raos_and_phases(reference_data):
    result, rows = run(TANKER, reference_data), np.loadtxt(reference_data / "wamit_tanker/tanker.4")
    for motion, mode, heading in (("surge", 1, 180), ("heave", 3, 120), ("pitch", 5, 120), ("heave", 3, 240)):
        (row,) = rows[
            np.isclose(rows[:, 0], 12.64) & (rows[:, 1] == min(heading, 360 - heading)) & (rows[:, 2] == mode)
        ]
        wave = f'("{motion}", 12.64 s, {heading} deg)'
        assert result.value(f"r.rao{wave}") == pytest.approx(row[3], rel=0.005)
        assert result.value(f"r.phase{wave}", "deg") == pytest.approx(row[4], abs=0.5)


def test_exported_phases_are_wamits(reference_data):
    """A hemisphere in 50 m of water, about WAMIT's origin 2 m below the surface, which leaves forces as they are."""
    fields = "panel_size = 1 m, frequencies = [0.2, 0.6, 1.4] rad/s, headings = [0] deg"
    result = in_waves(
        "sphere((0, 0, 0) m, 5 m)", 261.8, "(0, 0, -2)", "depth = 50 m", analysis="wave_loads", fields=fields
    )
    theirs = np.loadtxt(reference_data / "wamit_hemisphere/sphere.3", skiprows=1)
    for ours in np.loadtxt(result.exports()["r.3"].splitlines()):
        if ours[2] in (1, 3):
            (row,) = theirs[np.isclose(theirs[:, 0], ours[0], rtol=1e-4) & (theirs[:, 2] == ours[2])]
            assert complex(*ours[5:]) == pytest.approx(complex(*row[5:]), rel=0.015)


@pytest.mark.slow
def test_the_tankers_own_panels_give_wamits_raos(reference_data):
    text = TANKER.replace(
        "vessel v {", 'vessel v { hull = mesh("wamit_tanker/tanker.gdf", unit = 1 m, extend_to = 10 m),'
    ).partition(", file")[0]
    result, rows = (
        run(text + ", panel_size = 8 m }", reference_data),
        np.loadtxt(reference_data / "wamit_tanker/tanker.4"),
    )
    for motion, mode, heading in (("heave", 3, 90), ("pitch", 5, 180), ("roll", 4, 90)):
        (row,) = rows[np.isclose(rows[:, 0], 15.32) & (rows[:, 1] == heading) & (rows[:, 2] == mode)]
        assert result.value(f'r.rao("{motion}", 15.32 s, {heading} deg)') == pytest.approx(row[3], rel=0.05)
