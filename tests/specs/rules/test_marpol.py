"""The energy indices. Expected values are the guidelines' formulas, written out here a second time."""

import math
import random

import pytest

from energy_specs import AUXILIARY, GAS, INDEX, LIMITED, MAIN, ship, year_of
from helpers import only_error, run

MAIN_RATE, AUXILIARY_RATE = 3.206 * 170, 3.206 * 200
PLAIN = 7500 * MAIN_RATE + 500 * AUXILIARY_RATE
WORK = 80_000 * 14


def attained(*arguments, **options):
    return run(ship(*arguments, **options)).value("c.attained", INDEX)


def outcome(text):
    check = run(text).to_dict()["checks"][0]
    return check["verdict"], check["requirements"][0].get("cause", "")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("more", "emitted", "factor"),
    [
        ('energy_saver s { kind = "wind", power = 1000 kW, availability = 40 % }', PLAIN - 400 * MAIN_RATE, 1),
        ('energy_saver s { kind = "air_lubrication", power = 500 kW, own_consumption = 100 kW }', PLAIN - 500 * MAIN_RATE + 100 * AUXILIARY_RATE, 1),
        ('energy_saver s { kind = "waste_heat", power = 380 kW, own_consumption = 20 kW }', PLAIN - 380 * AUXILIARY_RATE, 1),
        ('energy_saver s { kind = "solar", power = 100 kW, temperature_coefficient = -0.4 %/K }', PLAIN - 0.2 * 0.94 * 90 / 0.95 * AUXILIARY_RATE, 1),
        ('particulars { features = ["common_structural_rules"], lightweight = 12_000 t }', PLAIN, 1.012),
        ("particulars { unenhanced_deadweight = 80_400 t }", PLAIN, 1.005),
        ('ice_class = "IA Super", particulars { open_water_power = 8000 kW }', 0.8 * 7500 * MAIN_RATE + 500 * AUXILIARY_RATE, 1.05 * (1.0151 + 228.7 / 80_000)),
    ],
)  # fmt: skip
def test_each_term_of_the_attained_index(more, emitted, factor):
    assert attained(more) == pytest.approx(emitted / WORK / factor)


@pytest.mark.slow
def test_a_fine_ice_going_hull_earns_the_ratio_of_block_coefficients():
    form = "particulars { length = 250 m, breadth = 40 m, summer_draught = 12 m, displacement_volume = 96_000 m^3 }"
    assert run(ship(f'ice_class = "IC", {form}')).value("c.ice_block_factor") == pytest.approx(0.86 / 0.8)


def test_the_form_can_come_from_the_hull():
    hull = "hull = box((0, 120) m, (-10, 10) m, (0, 10) m), particulars { summer_draught = 6 m }"
    froude = 0.5144 * 18 / math.sqrt(9.81 * 14_400 ** (1 / 3))
    result = run(ship(f"reference_speed = 18 kn, {hull}", kind="general_cargo", size=10_000))
    assert result.value("c.power_correction") == pytest.approx(0.174 / froude**2.3)


def test_a_container_ship_counts_70_percent_of_its_deadweight_but_its_line_all_of_it():
    result = run(ship(kind="container_ship"))
    assert result.value("c.attained", INDEX) == pytest.approx(PLAIN / WORK / 0.7)
    assert result.value("c.required", INDEX) == pytest.approx(0.9 * 174.22 * 80_000**-0.201)


def test_a_diesel_electric_lng_carrier_counts_its_motors_and_its_boil_off_plant():
    more = """propulsion_type = "diesel_electric", particulars { cargo_volume = 160_000 m^3 }, shaft_motor m { power = 22_000 kW }
    boil_off_plant p { kind = "reliquefaction", rate = 0.1 %/day, reliquefied = 50 % }"""
    power = 0.83 * 22_000 / 0.913 + 0.025 * 22_000 + 250 + 160_000 * 0.001 * 0.5 * 425 * 511 / 86_400 / 0.166
    assert attained(more, kind="lng_carrier", engines=MAIN) == pytest.approx(power * MAIN_RATE / WORK)


@pytest.mark.slow
def test_a_diesel_electric_cruise_ship_is_judged_by_its_motors_and_its_power_table():
    more = 'propulsion_type = "diesel_electric", gross_tonnage = 100_000, shaft_motor m { power = 30_000 kW, efficiency = 96 % }'
    index = attained(more, "phase = 2, electric_load = 9500 kW", kind="cruise_ship", engines=AUXILIARY)
    assert index == pytest.approx((0.75 * 30_000 / 0.96 / 0.95 + 10_000) * AUXILIARY_RATE / (100_000 * 14))


def test_splitting_an_engine_or_changing_units_leaves_the_index_alone():
    share = random.Random(3).uniform(0.1, 0.9)
    engines = f"""main_engine a {{ mcr = {10 * share} MW, fuel = "diesel", sfc = 0.17 kg/kWh }}
    main_engine b {{ mcr = {10_000 * (1 - share) / 0.73549875} PS, fuel = "diesel", sfc = 170 g/kWh }}
    auxiliary_engine c {{ mcr = 300 kW, fuel = "diesel", sfc = 230 g/kWh }}
    auxiliary_engine d {{ mcr = 900 kW, fuel = "diesel", sfc = 190 g/kWh }}"""
    assert attained(engines=engines) == pytest.approx(PLAIN / WORK)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "dates", "phase"),
    [
        ("bulk_carrier", {"contract": "2014-12-31"}, 0),
        ("bulk_carrier", {"contract": "2015-01-01"}, 1),
        ("bulk_carrier", {"contract": "2014-12-31", "delivery": "2019-01-01"}, 1),
        ("bulk_carrier", {"contract": "2019-12-01", "keel": "2021-01-01"}, 1),
        ("bulk_carrier", {"keel": "2025-06-30"}, 2),
        ("bulk_carrier", {"contract": "2022-04-01"}, 2),
        ("container_ship", {"contract": "2022-04-01"}, 3),
        ("container_ship", {"contract": "2021-01-01", "delivery": "2026-04-01"}, 3),
        ("lng_carrier", {"contract": "2015-09-01"}, 1),
        ("bulk_carrier", {"delivery": "2029-01-01"}, 3),
    ],
)
def test_the_phase_follows_the_dates(kind, dates, phase):
    written = ", ".join(f'{name}_date = date("{day}")' for name, day in dates.items())
    assert run(ship(written, "", kind)).value("c.phase") == phase


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ship(size=9000), "below the sizes"),
        (ship("gross_tonnage = 399", size=700, engines=f"{MAIN.replace('10_000', '700')}\n{AUXILIARY}"), "400 GT"),
        (ship(size=15_000, inputs="phase = 0"), "built before"),
        (ship('contract_date = date("2011-01-01"), delivery_date = date("2013-01-01")', ""), "built before"),
        (ship('propulsion_type = "hybrid"', kind="ro_ro_passenger"), "hybrid"),
        (ship('propulsion_type = "conventional", gross_tonnage = 90_000', kind="cruise_ship"), "not conventional"),
        (ship(kind="supply_vessel"), "this type"),
    ],
)
def test_a_ship_outside_the_scope_has_its_reason_and_still_its_index(text, words):
    verdict, cause = outcome(text)
    assert verdict == "not_applicable" and words in cause
    assert run(text).value("c.attained", INDEX) > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ship(engines=AUXILIARY), "no `main_engine`"),
        (ship(engines=MAIN), "no `auxiliary_engine`"),
        (ship(engines=f"{MAIN.replace('170', '0')}\n{AUXILIARY}"), "zero"),
        (ship(inputs=""), "phase is not known"),
        (ship(inputs="phase = 4"), "0, 1, 2 or 3"),
        (ship(inputs="phase = -1"), "0, 1, 2 or 3"),
        (ship('delivery_date = date("2018-01-01")', ""), "phase is not known"),
        (ship('contract_date = date("2012-01-01")', ""), "late delivery"),
        (ship("reference_speed = 0 kn"), "above zero"),
        (ship(inputs="phase = 1, reduction = -10 %"), "from 0 %"),
        (ship(inputs="phase = 1, capacity_correction = -1"), "above zero"),
        (ship(inputs="phase = 1, electric_load = -100 kW"), "above zero"),
        (ship('fuel_tank t { fuel = "lng", volume = 10 m^3 }', engines=f"{GAS}\n{AUXILIARY}"), "each liquid fuel"),
        (ship('energy_saver s { kind = "wind", power = 9000 kW, availability = 100 % }'), "more power than"),
        (ship('energy_saver s { kind = "wind", power = 900 kW }'), "availability"),
        (ship("shaft_generator g { power = 1 MW }, shaft_motor m { power = 1 MW, efficiency = 90 % }"), "only the one"),
        (ship("particulars { unenhanced_deadweight = 70_000 t }"), "less than"),
        (ship("reference_speed = 5 kn", kind="ro_ro_cargo", size=10_000), "without a correction"),
    ],
)
def test_missing_or_impossible_data_is_incomplete(text, words):
    verdict, cause = outcome(text)
    assert verdict == "incomplete" and words in cause


def test_a_misspelt_type_or_fuel_is_an_error():
    assert '"tanker"' in only_error(ship(inputs='phase = 1, as_type = "tankre"'))
    assert '"diesel"' in only_error(year_of(fuel="disel"))


CURVE = "power_curve = table {\n| speed [kn] | power [kW] |\n| 10 | 2980 |\n| 14 | 6980 |\n}"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("inputs", "speed"),
    [
        ("approved_speed = 12.5 kn", 12.5),
        (CURVE, 12),
        ("trial_speed = 15 kn, trial_power = 8000 kW", 15 * (4980 / 8000) ** (1 / 3)),
        ("trial_speed = 15 kn, trial_power = 8000 kW, trial_deadweight = 70_000 t", 15 * (0.97 * 4980 / 8000) ** (1 / 3) * (7 / 8) ** (2 / 9)),
        ("", 14 * (4980 / 7500) ** (1 / 3)),
    ],
)  # fmt: skip
def test_a_power_limit_lowers_the_power_and_the_speed_but_not_the_sea_load(inputs, speed):
    emitted = 4980 * 3.206 * (180 - 10 * 24.8 / 50) + 500 * AUXILIARY_RATE
    assert attained("", inputs, rule="eexi", engines=LIMITED) == pytest.approx(emitted / (80_000 * speed))


def test_a_power_limit_does_not_count_in_the_eedi():
    assert attained(engines=LIMITED) == pytest.approx(PLAIN / WORK)


@pytest.mark.slow
@pytest.mark.parametrize(("ratio", "rating"), [(0.81, "A"), (0.83, "B"), (1.0799, "C"), (1.08, "D"), (1.29, "E")])
def test_c_or_better_passes_and_a_boundary_takes_the_worse_rating(ratio, rating):
    result = run(year_of(mass=ratio * 0.89 * 5247 * 1e5**-0.61 * 5000 / 3.206))
    assert result.value("c.rating") == rating
    assert result.verdict == ("pass" if rating in "ABC" else "fail")


@pytest.mark.parametrize(
    ("inputs", "tonnes", "miles"),
    [
        ("excluded_fuel = fuel(500 t), excluded_distance = 2000 nmi", 5500, 48_000),
        ("cargo_fuel = fuel(1000 t)", 6000 - 660, 50_000),
        ("transfer_fuel = fuel(1000 t), cargo_fuel = fuel(1000 t)", 6000 - 1000 * (1 - 6.1742 * 1e5**-0.246), 50_000),
        ('reefer_time = 10_000 day, reefer_fuel = "diesel", reefer_engine = "four_stroke"', 6000 - 0.66 * 132, 50_000),
    ],
)
def test_the_corrections_of_g5(inputs, tonnes, miles):
    assert run(year_of(inputs)).value("c.attained", INDEX) == pytest.approx(3.206e6 * tonnes / (1e5 * miles))


def test_a_fixed_capacity_changes_only_the_line_unless_asked():
    ore = 'type = "bulk_carrier", deadweight = 400_000 t'
    usual, capped = (run(year_of(inputs, ore)) for inputs in ("", "cap_capacity = true"))
    assert usual.value("c.required", INDEX) == pytest.approx(0.89 * 4745 * 279_000**-0.622)
    assert capped.value("c.attained", INDEX) / usual.value("c.attained", INDEX) == pytest.approx(400 / 279)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (year_of(year=2022), "not_applicable"),
        (year_of(vessel='type = "tanker", deadweight = 6000 t, gross_tonnage = 4000'), "not_applicable"),
        (year_of(year=2031), "incomplete"),
        (year_of("reduction = 22 %", year=2031), "pass"),
        (year_of(mass=0), "incomplete"),
        (year_of(mass=-10), "incomplete"),
        (year_of("cargo_fuel = fuel(7000 t)"), "incomplete"),
        (year_of("excluded_fuel = fuel(500 t)"), "incomplete"),
        (year_of("excluded_fuel = fuel(5 t), excluded_distance = -9000 nmi"), "incomplete"),
        (year_of(vessel='type = "vehicle_carrier", deadweight = 20_000 t'), "incomplete"),
    ],
)
def test_the_scope_and_the_data_of_a_rating(text, verdict):
    assert outcome(text)[0] == verdict


def test_the_eeoi_charges_ballast_voyages_to_the_cargo_carried():
    text = """check c: imo.marpol.eeoi { target = 10 g/(t*nmi)
      voyages = table {\n| cargo [t] | distance [nmi] |\n| 25_000 | 300 |\n| 0 | 300 |\n}
      burnt = table {\n| fuel | mass [t] |\n| "heavy_fuel_oil" | 40 |\n} }"""
    result = run(text)
    assert (result.verdict, result.value("c.attained", INDEX)) == ("fail", pytest.approx(40e6 * 3.114 / 7.5e6))


@pytest.mark.parametrize(
    ("rule", "inputs", "verdict"),
    [
        # Ship 1 in table 6 of Momčilović, which fails in deep water against a current of 6 km/h.
        ("dst", "depth = 8 m, current = 6 km/h, speed_over_ground = 10.97 km/h", "fail"),
        ("dst", "depth = 5 m, current = 12 km/h, speed_over_ground = 5 km/h", "incomplete"),
        ("belgrade", "depth = 5 m, speed = 14 km/h, brake_power = 447.2 kW", "fail"),
        ("belgrade", "depth = 5 m, speed = 10 km/h, brake_power = 100 kW", "incomplete"),
        ("belgrade", "depth = 8 m, speed = 21 km/h, brake_power = 100 kW", "incomplete"),
    ],
)
def test_an_inland_proposal_is_judged_only_as_far_as_it_reproduces(rule, inputs, verdict):
    vessel = (
        "vessel v { deadweight = 2771.8 t, particulars { length = 109.3 m, breadth = 14 m, summer_draught = 2.78 m } }"
    )
    result = run(f"{vessel}\ncheck c: inland_proposals.{rule} {{ vessel = v, {inputs} }}")
    assert result.verdict == verdict and "a proposal, not a regulation" in str(result)


@pytest.mark.slow
@pytest.mark.parametrize("text", [ship(), ship(rule="eexi", inputs=""), year_of()], ids=["eedi", "eexi", "cii"])
def test_the_report_plots_the_ship_against_its_lines(text, tmp_path):
    run(text).write_html(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "The ship against the" in page and "This ship" in page and "Attained" in page


@pytest.mark.slow
def test_another_type_brings_its_own_capacity():
    assert attained(inputs='phase = 1, as_type = "container_ship"') == attained(kind="container_ship")


@pytest.mark.slow
def test_only_a_shuttle_tanker_with_redundant_propulsion_earns_its_factor():
    features = ('"shuttle_tanker"', '"shuttle_tanker", "propulsion_redundancy"')
    factors = [
        run(ship(f"particulars {{ features = [{one}] }}", kind="tanker")).value("c.power_correction")
        for one in features
    ]
    assert factors == [1, 0.77]


def test_a_ship_is_not_delivered_before_its_keel_is_laid():
    assert run(ship('contract_date = date("2019-06-01"), keel_date = date("2025-01-01")', "")).value("c.phase") == 2


BLANK = "let t = table {\n| name | cell |\n| 1 | |\n}\n"
TANKS = 'fuel_tank g { fuel = "lng", volume = 600 m^3 }, fuel_tank d { fuel = "diesel", volume = 100 m^3 }'


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        BLANK + ship('contract_date = item(t.cell, 1), keel_date = date("2020-03-01")', ""),
        BLANK + ship(rule="eexi", inputs="", engines=f"{MAIN.replace('170 g/kWh', 'item(t.cell, 1)')}\n{AUXILIARY}"),
        ship('keel_date = date("2024-01-01"), delivery_date = date("2014-01-01")', ""),
        ship("gross_tonnage = 44"),
        ship(TANKS, engines=f"{GAS.replace('diesel', 'heavy_fuel_oil')}\n{AUXILIARY}"),
        ship(TANKS.replace("lng", "methanol"), engines=f"{GAS.replace('lng', 'methanol')}\n{AUXILIARY}"),
        ship("gross_tonnage = 90_000, shaft_motor m { power = 30 MW, efficiency = 96 % }", kind="cruise_ship", engines=AUXILIARY),
        ship(rule="eexi", inputs="trial_speed = 14 kn, trial_power = 7500 kW, trial_deadweight = 700_000 t"),
        year_of(year=26),
        year_of("cargo_fuel = fuel(6000 t)"),
        year_of("excluded_fuel = fuel(1500 t), excluded_distance = 0 nmi"),
    ],
)  # fmt: skip
def test_a_slip_in_the_data_neither_passes_nor_puts_the_ship_out_of_scope(text):
    assert outcome(text)[0] == "incomplete"
