"""What the energy rules refuse to pass, and what they doubt. The conditions are those of Annex VI and its guidelines."""

import pytest

from energy_specs import AUXILIARY, GAS, INDEX, LIMITED, MAIN, ship, year_of
from helpers import reserved, run

pytestmark = pytest.mark.slow

FRUGAL = f"{MAIN.replace('10_000', '3000')}\n{AUXILIARY}"
POWER_CHECK = "\ncheck p: imo.marpol.minimum_power { vessel = v }"
FORM = "length = 120 m, breadth = 20 m, summer_draught = 7.5 m"
TANKS = 'fuel_tank g { fuel = "lng", volume = 600 m^3 }, fuel_tank d { fuel = "diesel", volume = 100 m^3 }'


def dated(**dates):
    return ", ".join(f'{name}_date = date("{day}")' for name, day in dates.items())


def features(*names):
    return f"particulars {{ features = {list(names)} }}".replace("'", '"')


def frugal(*arguments, **options):
    return ship(*arguments, engines=FRUGAL, **options)


def year_as(kind, inputs="", more=""):
    return year_of(inputs, f'type = "{kind}", deadweight = 100_000 t, gross_tonnage = 100_000, {more}', mass=4000)


def failed(text):
    requirements = run(text).to_dict()["checks"][0]["requirements"]
    return {one["clause"] for one in requirements if one["verdict"] == "fail"}


REEFERS = 'reefer_time = 1000 day, reefer_fuel = "diesel", reefer_engine = "four_stroke"'


@pytest.mark.parametrize(
    ("clause", "allowed", "refused"),
    [
        ("24.phase", frugal(dated(contract="2019-12-31")), frugal(dated(contract="2020-01-01"))),
        ("24.phase", frugal(dated(keel="2020-06-30")), frugal(dated(keel="2020-07-01"))),
        ("24.phase", frugal(dated(delivery="2023-12-31")), frugal(dated(delivery="2024-01-01"))),
        ("24.phase", frugal(dated(contract="2015-01-01"), "phase = 2", size=19_000), frugal(dated(contract="2015-01-01"), "phase = 0", size=19_000)),
        ("24.type", *(frugal(f"{dated(contract=day)}, particulars {{ features = [\"carries_lng\"], cargo_volume = 170_000 m^3 }}", kind="gas_carrier") for day in ("2015-08-31", "2015-09-01"))),
        ("claims", frugal(features("shuttle_tanker"), kind="tanker"), frugal(features("shuttle_tanker"))),
        ("claims", frugal(features("self_unloading", "propulsion_redundancy"), kind="reefer"), frugal(features("common_structural_rules"), kind="reefer")),
        ("fj", *(frugal(inputs="phase = 1, power_correction = 0.77", kind="tanker", size=size) for size in (80_000, 79_000))),
        ("fj", *(frugal(f"{ice} particulars {{ open_water_power = 2500 kW }}") for ice in ('ice_class = "IA",', ""))),
        ("fc", *(frugal(inputs="cubic_capacity_correction = 1.1", kind=kind, rule="eexi") for kind in ("vehicle_carrier", "container_ship"))),
        ("fl", *(frugal("particulars { deadweight_without_ramps = 80_200 t }", kind=kind) for kind in ("general_cargo", "reefer"))),
        ("G5.cargo", *(year_as(kind, "cargo_fuel = fuel(100 t)") for kind in ("gas_carrier", "bulk_carrier"))),
        ("G5.cargo", *(year_as(kind, "cargo_fuel = fuel(100 t)") for kind in ("container_ship", "cruise_ship"))),
        ("G5.transfer", *(year_as(kind, "transfer_fuel = fuel(100 t)") for kind in ("tanker", "gas_carrier"))),
        ("G5.reefers", *(year_as(kind, REEFERS) for kind in ("ro_ro_cargo", "tanker"))),
        ("claims", *(year_as(kind, more=features("self_unloading")) for kind in ("bulk_carrier", "tanker"))),
    ],
)  # fmt: skip
def test_a_relief_that_the_ship_cannot_have_fails_in_its_own_clause(clause, allowed, refused):
    assert clause not in failed(allowed)
    assert clause in failed(refused)


def test_cargo_fuel_on_a_general_cargo_ship_must_be_shown_to_be_for_refrigerated_containers():
    claim = "cargo_fuel = fuel(100 t)"
    assert run(year_as("general_cargo", claim)).verdict == "incomplete"
    assert run(year_as("general_cargo", claim, features("refrigerated_containers"))).verdict == "pass"


@pytest.mark.parametrize(
    ("inputs", "speed", "verdict"), [("", 20, "incomplete"), ("electric_load = 900 kW", 20, "pass"), ("", 4, "fail")]
)
def test_a_passenger_ship_can_fail_on_the_formula_for_its_sea_load_but_not_pass(inputs, speed, verdict):
    more = f"reference_speed = {speed} kn, gross_tonnage = 9000, particulars {{ {FORM}, displacement_volume = 10_000 m^3 }}"
    assert run(frugal(more, f"phase = 1, {inputs}", kind="ro_ro_passenger", size=4000)).verdict == verdict


def powered(kind="bulk_carrier", size=81_200, mcr=9930, more=""):
    return ship(more, "", kind, size, "minimum_power", f"main_engine main {{ mcr = {mcr} kW }}")


@pytest.mark.parametrize(
    ("kind", "size", "line"),
    [
        ("bulk_carrier", 81_200, 9569.86),
        ("bulk_carrier", 145_000, 14_434),
        ("tanker", 300_000, 25_520.2),
        ("combination_carrier", 20_000, 7264.2),
    ],
)
def test_the_minimum_power_lines_are_those_of_mepc_232(kind, size, line):
    assert run(powered(kind, size)).value("c.required", "kW") == pytest.approx(line)
    assert [run(powered(kind, size, line + step)).verdict for step in (1, -1)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (powered("container_ship"), "not_applicable"),
        (powered(size=19_999), "not_applicable"),
        (powered(more='propulsion_type = "diesel_electric"'), "not_applicable"),
        (powered(more=dated(contract="2010-01-01", delivery="2012-01-01")), "not_applicable"),
        (powered(more=dated(contract="2010-01-01", delivery="2015-07-01")), "pass"),
        (powered(more=features("ice_breaking")), "not_applicable"),
        (frugal(features("ice_breaking")), "not_applicable"),
        (powered(mcr=5000, more="main_engine second { mcr = 5000 kW, limited_mcr = 1000 kW }"), "pass"),
        (powered(more="particulars { propulsion_limit = 9000 kW }"), "fail"),
        (powered(more="main_engine second { }"), "incomplete"),
        (ship(rule="minimum_power", inputs="", engines=""), "incomplete"),
    ],
)
def test_the_scope_of_minimum_power(text, verdict):
    assert run(text).verdict == verdict


def test_a_ship_below_the_line_is_told_of_the_second_level():
    assert "level 2" in " ".join(run(powered(mcr=9000)).to_dict()["warnings"])


def reefer(*arguments, **options):
    """A type with no line of minimum power."""
    return frugal(*arguments, kind="reefer", **options)


def within(margin, write):
    """`write(knots)` at the speed at which the index has this share of its limit to spare."""
    trial = run(write(14))
    return write(14 * trial.value("c.attained", INDEX) / trial.value("c.required", INDEX) / (1 - margin))


def dual_fuel(delivery):
    return ship(f"{TANKS}, {dated(delivery=delivery)}", "phase = 3", kind="reefer", engines=f"{GAS}\n{AUXILIARY}")


def geared(volume):
    return frugal(f"particulars {{ {FORM}, displacement_volume = {volume} m^3 }}", kind="general_cargo", size=10_000)


def inland(rule, tonnes=2000, particulars="summer_draught = 2.4 m"):
    inputs = (
        "current = 2 km/h, speed_over_ground = 15 km/h" if rule == "dst" else "speed = 12 km/h, brake_power = 50 kW"
    )
    return f"""vessel v {{ deadweight = {tonnes} t, particulars {{ {particulars} }} }}
    check c: inland_proposals.{rule} {{ vessel = v, depth = 8 m, {inputs} }}"""


BOIL_OFF = 'boil_off_plant p { kind = "low_pressure_compressor" }'
AS_TANKER = reefer(inputs='phase = 1, as_type = "tanker"')
ORE = 'type = "bulk_carrier", deadweight = 400_000 t'


@pytest.mark.parametrize(
    ("code", "sound", "doubtful"),
    [
        ("not_judged", ship() + POWER_CHECK, ship()),
        ("not_judged", frugal(size=19_999), frugal(size=20_000)),
        ("not_judged", AS_TANKER + "\ncheck own: imo.marpol.eedi { vessel = v, phase = 1 }", AS_TANKER),
        ("edition", *(powered(more=dated(contract=day)) for day in ("2015-11-16", "2015-11-15"))),
        ("edition", *(reefer(f'ice_class = "IC", {dated(contract=day)}', "") for day in ("2020-01-01", "2019-12-31"))),
        ("edition", dual_fuel("2026-04-30"), dual_fuel("2026-05-01")),
        ("edition", year_of(year=2030), year_of("reduction = 22 %", year=2031)),
        ("relaxed_figure", *(reefer(inputs=f"phase = 1, reduction = {x} %") for x in (10, 9))),
        ("relaxed_figure", *(reefer(inputs=f"phase = 1, capacity_correction = {x}") for x in (1, 1.01))),
        ("relaxed_figure", *(reefer('ice_class = "IC"', f"phase = 1, power_correction = {x}") for x in (1, 0.9))),
        ("relaxed_figure", *(frugal(inputs=f"cubic_capacity_correction = {x}", rule="eexi") for x in (1, 1.01))),
        ("relaxed_figure", year_of("reduction = 11 %"), year_of("reduction = 10 %")),
        ("left_out", frugal(BOIL_OFF, kind="lng_carrier"), frugal(kind="lng_carrier")),
        ("left_out", inland("dst"), inland("dst", particulars="")),
        ("outside_range", inland("dst", 6000), inland("dst", 6001)),
        ("outside_range", inland("belgrade", 1260), inland("belgrade", 1259)),
        ("implausible_input", *(ship(kind="reefer", engines=FRUGAL.replace("170", sfc)) for sfc in ("141", "140"))),
        ("implausible_input", *(reefer(f"particulars {{ unenhanced_deadweight = {x} t }}") for x in (99_000, 101_000))),
        ("implausible_input", *(reefer(inputs=f"phase = 1, electric_load = {x} kW") for x in (72, 71))),
        ("implausible_input", geared(9800), geared(9700)),
        ("implausible_input", *(ship("", f"approved_speed = {x} kn", rule="eexi", engines=LIMITED) for x in (13.2, 13.3))),
        ("implausible_input", year_of(mass=1830), year_of(mass=1820)),
        ("implausible_input", *(year_of(f"excluded_fuel = fuel(500 t), excluded_distance = {x} nmi") for x in (5000, 5001))),
        ("disputed_reading", year_of(vessel=ORE, mass=7950), year_of(vessel=ORE, mass=8000)),
    ],
)  # fmt: skip
def test_each_doubt_on_both_sides_of_its_threshold(code, sound, doubtful):
    assert reserved(sound) == set()
    assert reserved(doubtful) == {code}


def test_a_pass_that_needs_the_capacity_factors_to_multiply_is_in_doubt():
    more = 'particulars { features = ["common_structural_rules"], lightweight = 12_000 t, unenhanced_deadweight = 80_800 t }'

    def write(knots):
        return ship(f"reference_speed = {knots} kn, {more}") + POWER_CHECK

    assert [reserved(within(margin, write)) for margin in (0.011, 0.009)] == [set(), {"disputed_reading"}]


def test_a_narrow_pass_under_a_power_limit_needs_the_test_report():
    engines = FRUGAL.replace("3000 kW", "10_000 kW, limited_mcr = 6000 kW")

    def write(knots):
        return ship(f"reference_speed = {knots} kn", "", rule="eexi", engines=engines)

    assert [reserved(within(margin, write)) for margin in (0.05, 0.045)] == [set(), {"left_out"}]


@pytest.mark.parametrize(
    ("contract", "margin", "is_doubted"), [("2021-01-01", 0.15, True), ("2021-01-01", 0.17, False), ("2022-04-01", 0.15, False)]
)  # fmt: skip
def test_an_older_ore_carrier_that_needs_the_cap_on_its_line_is_under_another_edition(contract, margin, is_doubted):
    """Without the cap, the line at 400,000 t is 15.8 % lower."""

    def write(knots):
        return ship(f"reference_speed = {knots} kn, {dated(contract=contract)}", "", size=400_000)

    assert ("edition" in reserved(within(margin, write))) == is_doubted


@pytest.mark.parametrize(
    ("rule", "kind", "verdict"),
    [("dst", "container_ship", "pass"), ("dst", "tanker", "not_applicable"), ("belgrade", "tanker", "pass"), ("belgrade", "passenger_ship", "not_applicable")],
)  # fmt: skip
def test_an_inland_proposal_is_only_for_its_own_types(rule, kind, verdict):
    assert run(inland(rule).replace("deadweight", f'type = "{kind}", deadweight')).verdict == verdict
