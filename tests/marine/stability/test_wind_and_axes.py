"""Wind heel, and heel about other axes. Expected values: hand calculations and symmetry."""

import numpy as np
import pytest

from helpers import run

BOX = "box((0, 60) m, (-10, 10) m, (0, 8) m)"


def stability(vessel="", fields="", hull=BOX, weight="mass = 3600 t, cog = (30, 0, 5) m"):
    return run(f"""
    vessel v {{ hull = {hull}\n{vessel} }}
    loading l {{ vessel = v, water_density = 1000 kg/m^3, weight all {{ {weight} }} }}
    analysis s: stability {{ loading = l\n{fields} }}
    let side = item(s.sides, 1)
    let bands = table {{
      | up_to [m] | coefficient |
      | 10        | 1           |
      | 20        | 1.5         |
    }}""")


def test_the_side_area_counts_an_overlap_once():
    result = stability(
        "windage house { profile = [(10, 4), (30, 4), (30, 14), (10, 14)] m }, windage mast { area = 5 m^2, at = (0, 0, 23) m }"
    )
    assert result.value("side.windage_area") == pytest.approx(300 + 120 + 5)
    assert result.value("side.windage_height") == pytest.approx((300 * 2.5 + 120 * 8 + 5 * 20) / 425)
    assert result.value("side.underwater_depth") == pytest.approx(1.5)


def test_the_wind_lever_has_shape_and_height_coefficients():
    tower = "windage tower { profile = [(0, 8), (4, 8), (4, 33), (0, 33)] m, breadth = 4 m, shape_coefficient = 0.5 }"
    moment = 300 * 4 + 0.5 * 4 * (5 * 9 + 1.5 * 20 * 21.5)
    assert stability(tower).value("side.wind_lever(1 kPa, bands)(0 deg)") == pytest.approx(
        1000 * moment / (3600e3 * 9.80665)
    )


def test_a_heeled_hull_shows_the_wind_its_deck():
    heel = np.radians(10)
    above, below = 5 * np.cos(heel) + 10 * np.sin(heel), 3 * np.cos(heel) + 10 * np.sin(heel)
    assert stability().value("side.wind_lever(1 kPa)(10 deg)") == pytest.approx(
        1000 * 60 * above * (above + below) / 2 / (3600e3 * 9.80665)
    )


def test_heights_at_a_heel_are_the_worse_sides_where_one_side_stands_for_both():
    result = stability(
        'opening door { at = (30, 9, 9) m, kind = "weathertight" }',
        hull=f"translate({BOX}, (0, 1, 0) m)",
        weight="mass = 3600 t, cog = (30, 1, 5) m",
    )
    heel = np.radians(12)
    assert result.value("s.sides.name") == ["both"]
    assert result.value("side.at(12 deg).freeboard") == pytest.approx(5 * np.cos(heel) - 10 * np.sin(heel))
    assert result.value("side.at(12 deg).opening_height") == pytest.approx(6 * np.cos(heel) - 8 * np.sin(heel))


def test_a_lever_heels_a_listing_vessel_from_where_it_lies():
    result = stability(weight="mass = 3600 t, cog = (30, 0.5, 5) m")
    rest = result.value("s.equilibrium.heel")
    assert result.value("s.sides.heel") == pytest.approx([rest, -rest], abs=1e-6)
    assert result.value("side.heel_under(0.5 m)") == pytest.approx(0, abs=1e-6)
    assert result.value("given(side.heel_under(9 m))") is False


@pytest.mark.slow
@pytest.mark.parametrize("angle", [30, 90, 200])
def test_turning_the_vessel_and_the_axis_together_changes_nothing(angle):
    def turned(by):
        place = complex(10, -7) * np.exp(1j * np.radians(by))
        parts = f"""opening vent {{ at = ({place.real}, {place.imag}, 9) m }}
          tank t {{ shape = rotate(box((-9, 9) m, (0, 8) m, (0, 4) m), {by} deg), density = 900 kg/m^3 }}"""
        weight = "mass = 3400 t, cog = (0, 0, 5) m }, fill t { amount = 40 %"
        return stability(
            parts, f"axis = {by} deg", f"rotate(box((-30, 30) m, (-10, 10) m, (0, 8) m), {by} deg)", weight
        )

    straight, oblique = turned(0), turned(angle)
    for name in (
        "s.sides.gm",
        "s.sides.flooding_angle",
        "s.sides.max_gz",
        "s.sides.windage_area",
        "side.wind_lever(1 kPa)(20 deg)",
        "side.at(9 deg).opening_height",
    ):
        assert oblique.value(name) == pytest.approx(straight.value(name), rel=1e-5)


@pytest.mark.slow
def test_the_worst_axis_turns_with_the_vessel():
    def worst(by):
        hull = f"rotate(box((-20, 20) m, (-10, 10) m, (0, 8) m), {by} deg)"
        vent = f"opening vent {{ at = (-9 m * sin({by} deg), 9 m * cos({by} deg), 5 m) }}"
        return stability(vent, 'axis = "worst"', hull, "mass = 2400 t, cog = (0, 0, 5) m")

    # The vent floods soonest in pure heel, but a wind on the bow's quarter meets more of the hull.
    straight, oblique = worst(0), worst(38)
    off_axis = [
        abs((result.value("s.worst_axis", "deg") - by + 90) % 180 - 90) for result, by in ((straight, 0), (oblique, 38))
    ]
    assert off_axis[1] == pytest.approx(off_axis[0], abs=1)
    assert off_axis[0] < 45


def test_a_hull_that_is_alike_end_for_end_but_has_no_mirror_plane_floods_alike_to_both_sides():
    # Its levers are the same to each side, and its trims opposite.
    vents = "for way in [1, -1] { opening vent { at = (way * 14 m, way * 9 m, 8 m) } }"
    result = stability(
        vents, "", "rotate(box((-20, 20) m, (-10, 10) m, (0, 8) m), 20 deg)", "mass = 2400 t, cog = (0, 0, 5) m"
    )
    assert result.value("s.sides.name") == ["both"]
    assert result.value("side.at(s.flooding_angle).opening_height") == pytest.approx(0, abs=1e-4)


def test_windage_off_the_centre_plane_counts_on_its_worse_side():
    port, starboard = (
        stability(f"windage crane {{ area = 900 m^2, at = (30, {y}, 12) m }}").value("side.wind_lever(1 kPa)(20 deg)")
        for y in (7, -7)
    )
    assert port == pytest.approx(starboard)
