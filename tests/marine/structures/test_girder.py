"""Still-water shear and bending. Expected values: beam theory by hand, and numerical integration of a box's load."""

import numpy as np
import pytest

from helpers import errors, run

G = 9.80665
BOX = "box((0, 100) m, (-8, 8) m, (0, 10) m)"
HULL_STEEL = "weight steel { mass = 3000 t, cog = (50, 0, 5) m, extent = (0, 100) m }"


def spec(loading, vessel="", hull=BOX):
    return f"""
    vessel v {{ hull = {hull}\n{HULL_STEEL}\n{vessel} }}
    loading l {{ vessel = v, water_density = 1000 kg/m^3\n{loading} }}
    analysis s: still_water_loads {{ loading = l }}"""


@pytest.mark.parametrize(
    ("loading", "vessel", "shear", "hogging", "sagging"),
    [
        ("", "", 0, 0, 0),
        ("weight w { mass = 800 t, cog = (50, 0, 5) m }", "", 400, 0, 800 * 100 / 8),
        ("for x in [0, 100] m { weight w { mass = 400 t, cog = (x, 0 m, 5 m) } }", "", 400, 800 * 100 / 8, 0),
        (
            "fill t { amount = 50 % }",
            "tank t { shape = box((40, 60) m, (-4, 4) m, (0, 10) m), density = 1 t/m^3 }",
            320,
            0,
            800 * 80 / 8,
        ),
        (
            "flooded = [v.c]",
            "compartment c { shape = box((40, 60) m, (-9, 9) m, (0, 10) m), permeability = 1 }",
            300,
            0,
            3000 * 20 / 8,
        ),
    ],
    ids=["even", "point", "ends", "tank", "flooded"],
)
def test_a_box_as_a_beam(loading, vessel, shear, hogging, sagging):
    result = run(spec(loading, vessel))
    found = [result.value(f"s.{name}") / 1000 / G for name in ("max_shear", "max_hogging", "max_sagging")]
    assert found == pytest.approx([shear, hogging, sagging], rel=1e-5, abs=1e-3)


@pytest.mark.parametrize(("centre", "start", "end"), [(68, 50, 90), (85, 75, 90)], ids=["trapezoid", "triangle"])
def test_a_trimmed_box_carries_the_load_that_its_draughts_give(centre, start, end):
    result = run(spec(f"weight w {{ mass = 600 t, cog = ({centre}, 0, 5) m, extent = (50, 90) m }}"))
    x = np.linspace(0, 100, 100_001)
    middle, length = (start + end) / 2, end - start
    cargo = 600 / length * (1 + 12 * (centre - middle) * (x - middle) / length**2) * ((x >= start) & (x <= end))
    draughts = np.interp(x, [0, 100], [result.value(f"s.equilibrium.draught_{end}") for end in ("aft", "fore")])
    shear, trim = np.cumsum(30 + cargo - 16 * draughts) * 1e-3, result.value("s.equilibrium.trim")
    for place in (30, 60, 80):
        assert result.value(f"s.shear({place} m)") / 1000 / G == pytest.approx(shear[1000 * place], rel=2e-3)
    # Buoyancy acts below the middle of the depth, so with trim its part along the hull has a moment too.
    moments = shear * np.cos(trim) - 16 * draughts * (5 - draughts / 2) * np.sin(trim)
    assert result.value("s.bending(60 m)") / 1000 / G == pytest.approx(moments[:60_000].sum() * 1e-3, rel=1e-3)


@pytest.mark.slow
def test_both_curves_close_on_a_shaped_hull_with_heel_trim_tanks_and_damage():
    parts = """tank t { shape = box((10, 30) m, (0, 9) m, (-9, -2) m), density = 900 kg/m^3 }
      tank full { shape = box((-9, 9) m, (-3, 3) m, (-9, -3) m), density = 900 kg/m^3 }
      compartment c { shape = box((-40, -30) m, (-9, 0) m, (-9, 9) m) }"""
    loading = "fill t { amount = 40 % }, fill full { amount = 99 % }, flooded = [v.c]"
    hull = "translate(wigley(100 m, 16 m, 8 m, 12 m), (-50, 0, -8) m)"
    text = spec(loading, parts, hull).replace("(50, 0, 5) m, extent = (0, 100) m", "(2, 0, -4) m, extent = (-50, 50) m")
    result = run(text)
    for name, greatest in (("shear", "max_shear"), ("bending", "max_hogging")):
        assert [result.value(f"s.{name}({end} m) / s.{greatest}") for end in (-50, 50)] == pytest.approx(
            [0, 0], abs=1e-6
        )


def test_a_centre_outside_its_extent_is_an_error():
    (error,) = errors(spec("weight w { mass = 1 t, cog = (95, 0, 5) m, extent = (50, 90) m }"))
    assert (error.span.text, "outside its extent" in error.message) == ("(50, 90) m", True)
