"""Slips and contradictions in the data of the energy rules. The bounds are this project's own, from docs/methods/energy.md."""

import pytest

from energy_specs import AUXILIARY, INDEX, MAIN, ship, year_of
from helpers import reserved, run

pytestmark = pytest.mark.slow

POWER_CHECK = "\ncheck p: imo.marpol.minimum_power { vessel = v }"
TANKER = 'type = "tanker", deadweight = 100_000 t'
BULKER = 'type = "bulk_carrier", deadweight = 100_000 t'
OIL_TANK = 'fuel_tank oil { fuel = "heavy_fuel_oil", volume = 2000 m^3 }'
GAS_TANK = 'fuel_tank gas { fuel = "lng", volume = 2000 m^3 }'
ON_GAS = f'main_engine main {{ mcr = 10_000 kW, fuel = "lng", sfc = 140 g/kWh }}\n{AUXILIARY}'


def design(*arguments, **options):
    return ship(*arguments, **options) + POWER_CHECK


def holding(volume, *features):
    return f"particulars {{ cargo_volume = {volume} m^3, features = {list(features)} }}".replace("'", '"')


def reported(sfc, loads=(50, 100), limit="none", knots=20):
    """An EEXI whose engine is given 170 g/kWh, and `sfc` at each load of its test report."""
    rows = "".join(f"| {load} | {sfc} |\n" for load in loads)
    more = f"limited_mcr = {limit}, test_report = table {{\n| load [%] | sfc [g/kWh] |\n{rows}}} }}"
    return ship(
        f"reference_speed = {knots} kn", "", rule="eexi", engines=f"{MAIN.replace('}', ', ' + more)}\n{AUXILIARY}"
    )


def saver(kind, power, more, inputs=""):
    return design(f'energy_saver s {{ kind = "{kind}", power = {power} kW, {more} }}', f"phase = 1, {inputs}")


def excluding(mass, vessel=TANKER):
    return year_of(f"excluded_fuel = fuel({mass} t), excluded_distance = 1000 nmi", vessel)


def sailing(distance, vessel=TANKER):
    return year_of(vessel=vessel, mass=12_000).replace("50_000 nmi", f"{distance} nmi")


def self_unloader(tonnes):
    return f'{BULKER}, particulars {{ features = ["self_unloading"], unenhanced_deadweight = {tonnes} t }}'


def ice_going(volume):
    form = f"length = 280 m, breadth = 50 m, summer_draught = 15 m, displacement_volume = {volume} m^3"
    return f'{TANKER}, ice_class = "IC", particulars {{ {form} }}'


HOTEL = "electric_load = 3800 kW"
BOUNDS = {
    "excluded fuel": [excluding(x) for x in (455, 465)],
    "excluded fuel in ice": [excluding(x, f'{TANKER}, ice_class = "IC"') for x in (660, 670)],
    "cargo fuel": [year_of(f"cargo_fuel = fuel({x} t)") for x in (3590, 3610)],
    "fuel that is left": [year_of(f"cargo_fuel = fuel({x} t)", mass=3000) for x in (1170, 1180)],
    "distance by type": [sailing(x) for x in (140_500, 140_600)],
    "distance by speed": [sailing(x, f"{TANKER}, reference_speed = 14 kn") for x in (122_900, 123_000)],
    "self-unloader": [year_of(vessel=self_unloader(x)) for x in (124_000, 126_000)],
    "ice block": [year_of(vessel=ice_going(x)) for x in (117_000, 116_000)],
    "chemical tanker": [design(holding(x, "chemical_tanker"), kind="tanker") for x in (133_000, 134_000)],
    "chemical tanker in service": [year_of(vessel=f"{TANKER}, {holding(x, 'chemical_tanker')}") for x in (166_000, 167_000)],
    "bulk carrier": [design(holding(x)) for x in (266_000, 267_000)],
    "gas carrier": [design(holding(x, "carries_lng"), kind="gas_carrier") for x in (266_000, 267_000)],
    "test report": [reported(x) for x in (175, 175.2)],
    "test report at other loads": [reported(x, loads=(25, 50)) for x in (186, 188)],
    "test report under a limit": [reported(x, limit="8000 kW") for x in (155, 154)],
    "speed of a full ship": [design(f"reference_speed = {x} kn") for x in (20, 20.1)],
    "approved speed": [ship("", f"approved_speed = {x} kn", rule="eexi") for x in (14.65, 14.75)],
    "trial speed": [ship("", f"trial_speed = {x} kn, trial_power = 7500 kW", rule="eexi") for x in (14.65, 14.75)],
    "tank for an engine": [design(x, engines=ON_GAS) for x in (f"{OIL_TANK}, {GAS_TANK}", OIL_TANK)],
    "no tanks listed": [design(x, engines=ON_GAS) for x in ("", OIL_TANK)],
    "cargo as fuel": [design(OIL_TANK, kind=x, engines=ON_GAS) for x in ("gas_carrier", "tanker")],
    "tank for the year's fuel": [year_of(vessel=f"{TANKER}, {x}", fuel="lng") for x in (GAS_TANK, OIL_TANK)],
    "wind": [saver("wind", x, "availability = 50 %") for x in (7490, 7510)],
    "air": [saver("air_lubrication", x, "own_consumption = 0 kW") for x in (1490, 1510)],
    "waste heat": [saver("waste_heat", x, "own_consumption = 0 kW", HOTEL) for x in (2180, 2190)],
    "solar": [saver("solar", x, "temperature_coefficient = 0 / 1 K, losses = 0 %", HOTEL) for x in (2720, 2740)],
    "small deadweight": [design(f"gross_tonnage = {x}") for x in (266_000, 267_000)],
    "large deadweight": [design(f"gross_tonnage = {x}") for x in (16_100, 15_900)],
}  # fmt: skip


@pytest.mark.parametrize("name", BOUNDS)
def test_each_bound_on_both_sides(name):
    sound, doubtful = BOUNDS[name]
    assert reserved(sound) == set()
    assert reserved(doubtful) == {"implausible_input"}


def test_a_small_gap_to_the_test_report_counts_where_it_could_turn_the_verdict():
    trial = run(reported(170, knots=14))
    knots = 14 * 1.01 * trial.value("c.attained", INDEX) / trial.value("c.required", INDEX)
    assert [reserved(reported(sfc, knots=knots)) for sfc in (171, 172)] == [set(), {"implausible_input"}]


def small(rule, tonnes, tonnage="none", mcr=100, kind="bulk_carrier"):
    inputs = "phase = 1" if rule == "eedi" else ""
    return ship(
        f"gross_tonnage = {tonnage}", inputs, kind, tonnes, rule, f"{MAIN.replace('10_000', str(mcr))}\n{AUXILIARY}"
    )


def small_year(tonnes, tonnage, mass=1000):
    return year_of(vessel=f'type = "tanker", deadweight = {tonnes} t, gross_tonnage = {tonnage}', mass=mass)


DESIGN_RULES = ("eedi", "eexi", "minimum_power")


@pytest.mark.parametrize(
    ("sound", "slipped"),
    [
        *([small(rule, x, 20_000) for x in (6010, 5990)] for rule in DESIGN_RULES),
        *([small(rule, x, mcr=9000) for x in (1810, 1790)] for rule in DESIGN_RULES),
        [small("eedi", x, 390) for x in (1940, 1960)],
        [small("eedi", 30, 90, x, "ro_ro_passenger") for x in (8900, 9100)],
        [small_year(x, 4000) for x in (19_900, 20_100)],
        [small_year(x, 4000) for x in (1210, 1190)],
        [small_year(100, 60, x) for x in (1790, 1810)],
    ],
)
def test_a_slip_in_its_size_does_not_put_a_ship_out_of_scope(sound, slipped):
    assert run(sound).verdict == "not_applicable"
    check = run(slipped).to_dict()["checks"][0]
    assert check["verdict"] == "incomplete"
    assert "`gross_tonnage`" in check["requirements"][0]["cause"]


@pytest.mark.parametrize(("rule", "inputs"), [("eedi", "phase = 1,"), ("eexi", "")])
@pytest.mark.parametrize(
    ("second", "verdict"), [("bulk_carrier", "pass"), ("combination_carrier", "incomplete"), ("other", "incomplete")]
)
def test_only_a_check_as_its_own_type_covers_a_ship(rule, inputs, second, verdict):
    text = design("reference_speed = 16 kn", f'{inputs} as_type = "tanker"', rule=rule)
    text += f'\ncheck d: imo.marpol.{rule} {{ vessel = v, {inputs} as_type = "{second}" }}'
    assert run(text, strict=True).verdict == verdict
