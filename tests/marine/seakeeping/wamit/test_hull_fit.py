"""WAMIT's files against the hull, the weights and the water of the spec."""

import pytest

from helpers import PONTOON, in_waves, moored, only_error, reserved, run
from wamit_files import rewrite

pytestmark = pytest.mark.slow

SEA = "waves: jonswap { hs = 1 m, tp = 7 s, heading = 0 deg }"
NO_HULL = "origin = (0, 0, 0) m, hst_has_weight = true"


@pytest.fixture(scope="module")
def pontoon(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wamit")
    for name, text in in_waves(**PONTOON | {"cog": "(0, 0, -0.8)"}, analysis="wave_loads").exports().items():
        (folder / name).write_text(text)
    return folder / "r"


def spec(arguments="", hull=PONTOON["hull"], mass=320, cog="(0, 0, -0.8)", sea=SEA, name="run"):
    return f"""
    vessel v {{ hull = {hull} }}
    loading l {{ vessel = v, water_density = 1000 kg/m^3, weight all {{ mass = {mass} t, cog = {cog} m, radii = (3, 6, 6) m }} }}
    environment e {{ {sea} }}
    analysis r: motions {{ loading = l, environment = e, file = wamit("{name}", length = 1 m, {arguments}) }}
    constraint moves {{ require r.rms("heave") > 0 m }}"""


def mismatched(text, folder):
    return "wave_file_mismatch" in reserved(text, folder)


@pytest.mark.parametrize("options", [{}, {"hst": False}, {"headings": [0]}], ids=str)
@pytest.mark.parametrize("rise", [-2, 0.7])
def test_a_run_about_another_point_needs_its_origin(pontoon, tmp_path, rise, options):
    rewrite(pontoon, tmp_path, rise=rise, **options)
    error = only_error(spec(), tmp_path)
    assert "give `wamit` the run's `origin`" in error
    assert float(error.partition("at z = ")[2].split()[0]) == pytest.approx(rise, abs=0.05)
    assert not mismatched(spec(f"origin = (0, 0, {rise}) m"), tmp_path)


@pytest.mark.parametrize("hst", [True, False])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"arguments": "origin = (3, 0, 0) m"}, "waterplane lies (-3, "),
        ({"mass": 400}, "volume is 0.8"),
        ({"hull": "box((-10, 10) m, (-5, 5) m, (-2, 3) m)"}, "area is 0.8"),
        ({"hull": "box((-8, 8) m, (-5, 5) m, (-2, 3) m)"}, "another hull"),
    ],
)
def test_a_run_for_another_hull_or_draught_is_refused(pontoon, tmp_path, change, words, hst):
    assert words in only_error(spec(**change), rewrite(pontoon, tmp_path, hst=hst))


@pytest.mark.parametrize(("mass", "is_doubted"), [(320, False), (328, False), (342, True)])
def test_a_draught_that_is_a_little_out_is_a_reservation(pontoon, mass, is_doubted):
    assert mismatched(spec(mass=mass, name="r"), pontoon.parent) == is_doubted


@pytest.mark.parametrize(("depth", "is_doubted"), [(60, False), (8, True)])
def test_a_run_for_other_water_is_a_reservation_if_the_sea_feels_it(pontoon, depth, is_doubted):
    assert mismatched(spec(sea=f"depth = {depth} m, {SEA}", name="r"), pontoon.parent) == is_doubted


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"mass": 500}, "weighs 500 t"),
        ({"cog": "(10, 0, -0.8)"}, "would not float level"),
        ({"cog": "(0, 0, 1.2)"}, "centre of gravity -0.8"),
        ({"arguments": "hst_has_weight = false"}, "more than buoyancy"),
    ],
)
def test_with_no_hull_the_files_must_fit_the_weights(pontoon, change, words):
    given = {"arguments": NO_HULL, "hull": "none", "name": "r"}
    assert not mismatched(spec(**given), pontoon.parent)
    assert words in only_error(spec(**given | change), pontoon.parent)


def test_a_moored_hull_is_compared_where_its_lines_hold_it(tmp_path):
    text = moored(SEA) + "analysis r: wave_loads { loading = l, mooring = m, environment = e, %s }"
    for name, content in run(text % "panel_size = 2 m").exports().items():
        (tmp_path / name).write_text(content)
    assert not mismatched(text % 'file = wamit("r", length = 1 m)', tmp_path)
    assert "`origin`" in only_error(text % 'file = wamit("r", length = 1 m, origin = (0, 0, -2) m)', tmp_path)


@pytest.mark.parametrize(
    ("name", "hull", "mass", "cog", "depth", "origin"),
    [
        (
            "wamit_tanker/tanker",
            'mesh("wamit_tanker/tanker.gdf", unit = 1 m, extend_to = 10 m)',
            92313,
            "(3.93, 0, 2.5)",
            "",
            0,
        ),
        ("wamit_hemisphere/sphere", "sphere((0, 0, 0) m, 5 m)", 261.4, "(0, 0, -2)", "depth = 50 m,", -2),
    ],
)
def test_real_runs_fit_their_own_hulls_about_their_own_origins(reference_data, name, hull, mass, cog, depth, origin):
    given = {"hull": hull, "mass": mass, "cog": cog, "sea": depth + SEA, "name": name}
    assert not mismatched(spec(f"origin = (0, 0, {origin}) m", **given), reference_data)
    assert "`origin`" in only_error(spec(f"origin = (0, 0, {origin + 2}) m", **given), reference_data)


@pytest.mark.parametrize(
    ("arguments", "hst", "is_doubted"),
    [("", True, True), ('first_column = "period"', True, False), ('first_column = "period"', False, True)],
)
def test_files_with_only_short_waves_confirm_little(pontoon, tmp_path, arguments, hst, is_doubted):
    rewrite(pontoon, tmp_path, headings=[0], hst=hst)
    for path in (tmp_path / "run.1", tmp_path / "run.3"):
        path.write_text("\n".join(line for line in path.read_text().splitlines() if float(line.split()[0]) < 4))
    assert mismatched(spec(arguments, sea=SEA.replace("7 s", "3 s")), tmp_path) == is_doubted


def test_a_few_periods_at_one_heading_are_known_by_their_order(tmp_path):
    fields = "panel_size = 2 m, headings = [90] deg, frequencies = [0.6, 1.2, 1.8] rad/s"
    for name, text in in_waves(**PONTOON, analysis="wave_loads", fields=fields).exports().items():
        (tmp_path / name).write_text(text)
    sea = SEA.replace("0 deg", "90 deg")
    assert not mismatched(spec(name="r", sea=sea), tmp_path)
    assert mismatched(spec(sea=sea), rewrite(tmp_path / "r", tmp_path, "frequency"))
