"""Freeboards that depend on surviving flooding. Expected verdicts: regulation 27, applied by hand to a box."""

import pytest

from helpers import reserved, run

SHIP = """
vessel {name} {{
  hull = box((0, 120) m, (-12, 12) m, (0, 14) m)
  for x in [0, 20, 40, 60, 80, 100] m {{
    compartment hold {{ shape = box((x, x + 20 m), (-13, 13) m, (-1, 15) m), {space} }}
  }}
  for y in [-1, 1] m {{ opening vent {{ at = (60 m, y, 20 m) }} }}
  superstructure forecastle {{ kind = "forecastle", length = 12 m, height = 2.3 m }}
}}
"""
MASS = 1.025 * 120 * 24 * 5


def ship(name="v", space=""):
    return SHIP.format(name=name, space=space)


def case(flooded="v.hold[40 m]", vessel="v", mass=MASS, cog="60, 0, 6", more=""):
    damage = f"flooded = [{flooded}]" if flooded else ""
    return f"""
    loading l {{ vessel = {vessel}, weight all {{ mass = {mass} t, cog = ({cog}) m }}\n{damage}\n{more} }}
    analysis s: stability {{ loading = l }}"""


def marks(cases="[s]", ship_type="B-60"):
    return f"""
    check m: imo.load_lines.freeboard {{
      vessel = v, ship_type = "{ship_type}", summer_draught = 5 m, damage_cases = {cases}
    }}"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cases", "verdict", "words"),
    [
        (case(), "pass", ""),
        (case(mass=0.99 * MASS), "incomplete", "above the summer load line"),
        (case(cog="62, 0, 6"), "incomplete", "even keel"),
        (case(flooded=""), "incomplete", "no flooded space"),
        (ship("other") + case("other.hold[40 m]", "other"), "incomplete", "another vessel"),
        (case(cog="60, 0, 11.2"), "fail", "27(13)"),
        (case("v.hold[0 m], v.hold[20 m], v.hold[40 m], v.hold[60 m], v.hold[80 m]"), "fail", "27(13)"),
    ],
    ids=["sound", "light", "trimmed", "intact", "other vessel", "tender", "sunk"],
)
def test_a_reduced_freeboard_needs_true_cases_that_are_survived(cases, verdict, words):
    result = run(ship() + cases + marks())
    assert result.verdicts["m"] == verdict
    assert words in str(result)


@pytest.mark.slow
def test_with_no_case_it_says_what_to_give():
    result = run(ship() + marks("[]"))
    assert (result.verdict, "give `damage_cases`" in str(result)) == ("incomplete", True)


def test_a_flooded_tank_holds_its_cargo_until_it_is_damaged():
    tanker = """vessel v {
      hull = box((0, 120) m, (-12, 12) m, (0, 14) m)
      tank cargo { shape = box((55, 65) m, (-5, 5) m, (0, 10) m), density = 1000 kg/m^3 }
    }"""
    loading = case("v.cargo", mass=MASS - 1000, more="fill cargo { amount = 100 % }").split("analysis")[0]
    assert run(tanker + loading).value("before_flooding(l, 60 m).draught") == pytest.approx(5)


def loadings(groups):
    spaces = (", ".join(f"v.hold[{20 * n} m]" for n in group) for group in groups)
    return "".join(
        f"\nloading l{n} {{ vessel = v, weight all {{ mass = {MASS} t, cog = (60, 0, 5) m }}, flooded = [{flooded}] }}"
        for n, flooded in enumerate(spaces)
    )


@pytest.mark.parametrize(
    ("groups", "sparing", "figures"),
    [
        ([[0], [1], [2], [3], [4], [5]], "nothing", [0, 5]),
        ([[0, 1], [1, 2], [2, 3], [3, 4], [4, 5]], "nothing", [0, 0]),
        ([[0], [2, 3], [3, 4], [4, 5]], "nothing", [20, 2]),
        ([[0], [2, 3], [3, 4], [4, 5]], "machinery", [0, 0]),
    ],
)
def test_what_the_cases_cover(groups, sparing, figures):
    names = ", ".join(f"l{n}" for n in range(len(groups)))
    text = ship(space='use = if x == 20 m then "machinery" else "dry_cargo"') + loadings(groups)
    result = run(f'{text}\nlet c = damage_cover(v, [{names}], (0, 120) m, 5 m, "{sparing}")')
    assert result.value("[c.unflooded_length / 1 m, c.intact_bulkheads]") == pytest.approx(figures)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("groups", "ship_type", "codes"),
    [
        ([[0, 2, 3, 5], [1, 4]], "B-60", set()),
        ([[0, 5], [1, 4]], "B-60", {"not_judged"}),
        ([[0, 2, 3, 5], [1, 4]], "B-100", {"not_judged"}),
        ([[0, 1, 4, 5], [1, 2, 3, 4]], "B-100", set()),
    ],
)
def test_cases_that_leave_out_a_compartment_or_a_bulkhead_are_reserved(groups, ship_type, codes):
    analyses = "\nfor l in [l0, l1] { analysis s: stability { loading = l } }"
    assert reserved(ship() + loadings(groups) + analyses + marks("s", ship_type)) == codes


@pytest.mark.slow
@pytest.mark.parametrize(
    "check", ["\ncheck d: imo.load_lines.damage { stability = s }", marks()], ids=["case", "marks"]
)
@pytest.mark.parametrize(
    ("space", "is_unusual"),
    [
        ("", False),
        ("permeability = 0.85", True),
        ('permeability = 0.85, use = "machinery"', False),
        ('permeability = 0.84, use = "machinery"', True),
    ],
)
def test_only_machinery_may_have_the_lower_permeability(check, space, is_unusual):
    assert ("unusual_permeability" in reserved(ship(space=space) + case() + check)) == is_unusual


def test_a_ship_that_sinks_fails():
    result = run(
        ship()
        + case("v.hold[40 m], v.hold[60 m]", mass=2 * MASS)
        + "\ncheck d: imo.load_lines.damage { stability = s }"
    )
    assert result.verdicts["d"] == "fail"


@pytest.mark.slow
@pytest.mark.parametrize(("length", "verdict"), [(23, "not_applicable"), (25, "pass")])
def test_the_damage_rule_is_for_ships_of_24_m_and_more(length, verdict):
    boat = f"""vessel v {{
      hull = box((0, {length}) m, (-4, 4) m, (0, 4) m), keel_date = date("1999-01-01")
      compartment void {{ shape = box((11, 13) m, (-5, 5) m, (-1, 5) m) }}
      opening vent {{ at = (12, 0, 6) m }}
    }}"""
    text = boat + case("v.void", mass=300, cog="12, 0, 2") + "\ncheck d: imo.load_lines.damage { stability = s }"
    assert (run(text).verdict, reserved(text)) == (verdict, {"edition"} if verdict == "pass" else set())


def spaces(*boxes, hull="box((0, 120) m, (-12, 12) m, (0, 14) m)"):
    """A ship, and a loading that floods all of these spaces."""
    blocks = "\n".join(f"compartment c{n} {{ shape = box({x} m, {y} m, {z} m) }}" for n, (x, y, z) in enumerate(boxes))
    flooded = ", ".join(f"v.c{n}" for n in range(len(boxes)))
    return f"vessel v {{ hull = {hull}\n{blocks} }}" + case(flooded)


@pytest.mark.parametrize(
    ("boxes", "length"),
    [
        ([((20, 40), (7.2, 13), (-1, 14))], 0),
        ([((20, 40), (-13, -7.2), (-1, 14))], 0),
        ([((20, 40), (7.4, 13), (-1, 14))], 20),
        ([((20, 40), (-9, 9), (-1, 14))], 20),
        ([((20, 40), (-13, 13), (1, 14))], 20),
        ([((20, 40), (-13, 13), (-1, 12))], 20),
        ([((20, 40), (-13, 13), (1, 14)), ((23, 40), (0, 13), (-1, 1))], 0),
        ([((20, 40), (-13, 13), (1, 14)), ((24, 40), (0, 13), (-1, 1))], 4),
    ],
    ids=["port", "starboard", "narrow", "inner", "no bottom", "no top", "short step", "long step"],
)
def test_where_a_damage_falls_short_of_its_extent(boxes, length):
    text = spaces(*boxes).split("analysis")[0]
    found = run(text).value(
        "damage_cover(v, [l], (0, 120) m, 5 m, inboard = 4.8 m, depth = 14 m).partly_flooded_length"
    )
    assert found == pytest.approx(length)


def test_the_extent_is_measured_from_the_side_at_the_waterline():
    flared = "prism([(-8, 0), (8, 0), (15, 14), (-15, 14)] m, (0, 120) m)"
    cover = "damage_cover(v, [l], (0, 120) m, 5 m, inboard = 4.8 m).partly_flooded_length"
    texts = (spaces(((20, 40), (y, 16), (-1, 15)), hull=flared).split("analysis")[0] for y in (5.7, 6))
    assert [run(text).value(cover) for text in texts] == pytest.approx([0, 20])


def test_a_bulkhead_is_not_damaged_by_a_case_that_is_shallow_on_one_side_of_it():
    cover = "damage_cover(v, [l, aft], (20, 60) m, 5 m, inboard = 4.8 m).intact_bulkheads"
    aft = "loading aft { vessel = v, weight all { mass = 1 t, cog = (60, 0, 5) m }, flooded = [v.c0] }"
    texts = (spaces(((20, 40), (0, 13), (-1, 15)), ((40, 60), (y, 13), (-1, 15))) for y in (0, 11))
    assert [run(text.split("analysis")[0] + aft).value(cover) for text in texts] == [0, 1]


@pytest.mark.slow
@pytest.mark.parametrize(("y", "is_short"), [(7.2, False), (7.5, True)])
def test_a_reduced_freeboard_needs_damage_to_a_fifth_of_the_breadth(y, is_short):
    assert ("not_judged" in reserved(spaces(((0, 120), (y, 13), (-1, 15))) + marks())) == is_short
