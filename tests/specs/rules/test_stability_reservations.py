"""What the stability and strength rules reserve. The thresholds are the manual's."""

import pytest

from spec_engine.checks.packs import pack_rules
from stability_ships import GIRDER, HOLD, HOLED, MODU, MODULI, PASSENGER, PONTOON, S11, SUPPLY, VENTS, checked

HOUSE = "windage house { area = 100 m^2, at = (50, 0, 14) m }"
WHOLE = f"{VENTS}\n{HOUSE}\n"
HOME = {"size": (14, 8, 1.9), "draught": 1.1, "kg": 1.8, "vessel": "windage house { area = 60 m^2, at = (7, 0, 4) m }"}
ALSO = "}\ncheck g: imo.is_code_2008.general { stability = s }\ncheck w: imo.is_code_2008.weather { stability = s "
WINDY = "heeling_moment = {} kN*m, wind_pressure = 300 Pa"


def dated(field, day, more=""):
    return {"vessel": f'{WHOLE}{field}_date = date("{day}")\n{more}'}


def flooding(fields):
    return {"vessel": WHOLE + HOLD.replace(" }", f", {fields} }}"), "loading": HOLED + " "}


# A code, a rule, and the inputs and the ship on each side of the threshold: first without the reservation.
THRESHOLDS = [
    ("edition", "imo.is_code_2008.general", ("", dated("keel", "2010-07-01")), ("", dated("keel", "2010-06-30"))),
    (
        "edition",
        "imo.is_code_2008.weather",
        ("", dated("contract", "2009-01-01", 'keel_date = date("2011-01-01")')),
        ("", dated("delivery", "2009-01-01")),
    ),
    ("edition", "imo.modu_code.intact", (MODU, dated("keel", "2012-01-01")), (MODU, dated("keel", "2011-12-31"))),
    (
        "edition",
        S11,
        (MODULI.format(3), GIRDER | dated("contract", "2006-03-31", 'type = "bulk_carrier"')),
        (MODULI.format(3), GIRDER | dated("contract", "2006-04-01", 'type = "bulk_carrier"')),
    ),
    ("relaxed_figure", "imo.is_code_2008.weather", ("wind_pressure = 504 Pa", {}), ("wind_pressure = 500 Pa", {})),
    ("relaxed_figure", "imo.is_code_2008.weather", ("greatest_heel = 15 deg", {}), ("greatest_heel = 17 deg", {})),
    (
        "relaxed_figure",
        "imo.is_code_2008.pontoon",
        ("least_range = 20 deg", PONTOON),
        ("least_range = 19 deg", PONTOON),
    ),
    ("relaxed_figure", "imo.modu_code.intact", (MODU, {}), (MODU + ", wind_speed = 51 m/s", {})),
    ("relaxed_figure", "imo.modu_code.intact", (MODU, {}), (MODU.replace("surface", "column_stabilised"), {})),
    (
        "relaxed_figure",
        "imo.modu_code.intact",
        (MODU, {"vessel": "shape_coefficient = 0.4"}),
        (MODU, {"vessel": "shape_coefficient = 0.3"}),
    ),
    (
        "relaxed_figure",
        S11,
        (MODULI.format(3) + ", length = 96 m", GIRDER),
        (MODULI.format(3) + ", length = 95 m", GIRDER),
    ),
    (
        "relaxed_figure",
        S11,
        (MODULI.format(3) + ", block_coefficient = 1.03", GIRDER),
        (MODULI.format(3) + ", block_coefficient = 0.9", GIRDER),
    ),
    (
        "outside_range",
        "imo.is_code_2008.weather",
        ("", {"draught": 4}),
        ("", {"draught": 4, "vessel": "opening low { at = (50, 8, 7.2) m, mirrored = true }"}),
    ),
    ("outside_range", "imo.is_code_2008.passenger", (PASSENGER.format(5, 30), {}), (PASSENGER.format(5, 31), {})),
    ("outside_range", S11, (MODULI.format(9), GIRDER), (MODULI.format(9), GIRDER | {"size": (100, 20, 12)})),
    (
        "outside_range",
        "floating_buildings.europe",
        (WINDY.format(0), HOME | {"draught": 1.6}),
        (WINDY.format(300), HOME | {"draught": 1.6}),
    ),
    ("not_judged", "imo.is_code_2008.passenger", (PASSENGER.format(5, 15) + ALSO, {}), (PASSENGER.format(5, 15), {})),
    ("not_judged", "imo.is_code_2008.supply_vessel", (ALSO, SUPPLY), ("", SUPPLY)),
    ("not_judged", "imo.modu_code.intact", (MODU, {}), (MODU, {"size": (30, 16, 12), "vessel": ""})),
    ("not_judged", S11, (MODULI.format(3), GIRDER | {"size": (80, 16, 12)}), (MODULI.format(3), GIRDER)),
    (
        "not_judged",
        "floating_buildings.denmark",
        (WINDY.format(0), HOME),
        (WINDY.format(0), HOME | {"loading": "weight piano { mass = 24 t, cog = (13.5, 0, 2) m }"}),
    ),
    ("left_out", "floating_buildings.denmark", (WINDY.format(0), HOME), ("wind_pressure = 300 Pa", HOME)),
    (
        "opening_under_water",
        "floating_buildings.poland",
        (WINDY.format(0), HOME | {"vessel": "opening port { at = (7, 4, 1.3) m, mirrored = true }"}),
        (WINDY.format(300), HOME | {"vessel": "opening port { at = (7, 4, 1.3) m, mirrored = true }"}),
    ),
    (
        "opening_under_water",
        "imo.modu_code.intact",
        (MODU, {"vessel": WHOLE + 'opening door { at = (9, 8, 9) m, kind = "weathertight" }'}),
        (MODU, {"vessel": WHOLE + 'opening door { at = (9, 8, 6.2) m, kind = "weathertight" }'}),
    ),
    *(
        (
            "unusual_permeability",
            "imo.modu_code.damaged",
            ('unit = "surface"', flooding(f"{use}permeability = {least}")),
            ('unit = "surface"', flooding(f"{use}permeability = {least - 0.01}")),
        )
        for use, least in (("", 0.95), ('use = "machinery", ', 0.85), ('use = "stores", ', 0.6))
    ),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "rule", "within", "beyond"), THRESHOLDS, ids=[f"{case[0]}-{n}" for n, case in enumerate(THRESHOLDS)]
)
def test_each_reservation_on_both_sides_of_its_threshold(code, rule, within, beyond):
    results = [checked(rule, inputs, **ship) for inputs, ship in (within, beyond)]
    assert [code in {one["code"] for one in result.reservations} for result in results] == [False, True]


@pytest.mark.parametrize(
    ("rule", "inputs", "ship", "codes"),
    [
        ("imo.is_code_2008.general", "", {}, {"no_openings"}),
        ("imo.is_code_2008.weather", "", {}, {"no_openings", "no_windage"}),
        ("imo.is_code_2008.pontoon", "", PONTOON, {"no_openings", "no_windage"}),
        ("imo.modu_code.intact", MODU, {}, {"no_openings", "no_windage"}),
        ("imo.modu_code.damaged", 'unit = "surface"', {"loading": HOLED}, {"no_openings", "no_windage"}),
        *((rule, WINDY.format(0), HOME, {"no_windage"}) for rule in pack_rules("floating_buildings")),
    ],
)
def test_what_each_rule_reserves_for_a_bare_hull(rule, inputs, ship, codes):
    assert {one["code"] for one in checked(rule, inputs, **ship | {"vessel": ""}).reservations} == codes
