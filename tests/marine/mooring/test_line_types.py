"""Line types. Expected values: a maker's catalogue, Orcina's manual, and the formula for chain."""

import pytest

from helpers import moored, run, value

HELD = "analysis r: mooring_statics { mooring = m, environment = e, held_at = (0, 0, 0) m }"


@pytest.mark.parametrize(("grade", "load"), [("R3", 2230), ("R3S", 2490), ("R4", 2740)])
def test_chain_breaks_at_a_makers_catalogue_load(grade, load):
    text = f'line_type c: stud_link_chain {{ grade = "{grade}", diameter = 50 mm }}'
    assert value("c.breaking_load", text, "kN") == pytest.approx(load)


def test_chain_has_orcinas_mass_and_stiffness_and_the_wet_weight_of_steel():
    hanging = "line extra { fairlead = (0, 0, 0) m, anchor = (10, 0) m\nsegment { type = c, length = 230 m } }"
    text = moored(lines=hanging) + 'line_type c: studless_chain { grade = "R3", diameter = 0.1 m }\n'
    result = run(text + HELD)
    assert (result.value("c.mass"), result.value("c.stiffness")) == pytest.approx((199, 854e6))
    assert result.value("r.line(m.extra).tension") == pytest.approx(40 * 199 * 9.80665 * (1 - 1025 / 7850), rel=1e-3)


@pytest.mark.parametrize(
    ("line_type", "load"),
    [
        (': studless_chain { grade = "R4", diameter = 108 mm, corrosion_allowance = 8 mm }', 9864),
        (
            ': studless_chain { grade = "R4", diameter = 108 mm, corrosion_allowance = 8 mm, breaking_load = 10000 kN }',
            1e4 * 100**2 * 36 / (108**2 * 35.36),
        ),
        (
            '{ wet_weight = 1 N/m, stiffness = 1 MN, breaking_load = 1000 kN, construction = "spiral_strand", nominal_diameter = 50 mm, corrosion_allowance = 5 mm }',
            810,
        ),
    ],
)
def test_corrosion_takes_strength_away_even_from_a_makers_figure(line_type, load):
    assert value("c.corroded_breaking_load", f"line_type c {line_type}", "kN") == pytest.approx(load)
