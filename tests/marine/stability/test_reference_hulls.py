"""Public hull meshes, against the figures published with them."""

import csv

import pytest

from helpers import only_error, run


def volume_at(folder, hull, draught):
    return run(
        f"vessel v {{ hull = {hull} }}\nanalysis h: hydrostatics {{ vessel = v, draught = {draught} m }}", folder
    ).value("h.volume")


@pytest.mark.parametrize(
    ("hull", "draught", "published", "tolerance"),
    [
        ('mesh("hull_dtmb5415/dtmb5415.stl", unit = 1 m)', 6.15, 8424, 6e-3),  # SIMMAN's particulars
        ('mesh("hull_wigley/wigley.stl.gz", unit = 1 m)', 0, 4 / 9 * 0.1 * 0.0625, 4e-3),  # closed form
        ('mesh("wamit_tanker/tanker.gdf", unit = 1 m, extend_to = 10 m)', 0, 92313, 1e-4),  # WAMIT
        ('mesh("wamit_hemisphere/sphere.gdf", unit = 1 m)', 2, 261.364, 1e-5),  # WAMIT
        (
            'mesh("oc4_semi/marin_semi_low.gdf", unit = 1 m, extend_to = 10 m)',
            0,
            13917,
            3e-2,
        ),  # WAMIT, on a mesh a few per cent fuller
    ],
)
def test_volume(reference_data, hull, draught, published, tolerance):
    assert volume_at(reference_data, hull, draught) == pytest.approx(published, rel=tolerance)


def test_dtmb_5415_follows_the_curve_that_ghs_gives(reference_data):
    """GHS on another model of the hull, read from a figure in Ariffin (2017), so good to about 3 cm."""
    result = run(
        """vessel v { hull = mesh("hull_dtmb5415/dtmb5415.stl", unit = 1 m) }
        loading l { vessel = v, weight all { mass = 8635 t, cog = (71.67, 0, 7.555) m } }
        analysis s: stability { loading = l }""",
        reference_data,
    )
    rows = list(csv.DictReader((reference_data / "hull_dtmb5415/gz_ghs.csv").read_text().splitlines()))
    assert [result.value(f"s.gz({row['heel_deg']} deg)") for row in rows] == pytest.approx(
        [float(row["gz_m"]) for row in rows], abs=0.03
    )
    assert result.value("s.sides.name") == ["both"]
    assert result.value("s.equilibrium.freeboard") > 3, "the sonar dome is no deck"


@pytest.mark.slow
def test_a_mesh_too_dirty_to_trust_is_refused(reference_data):
    assert "# is an open edge" in only_error(
        'let hull = mesh("hull_kvlcc2/lq_3dpea.com_kvlcc2.stl", unit = 1 m, half = true)', reference_data
    )
