"""Expected values are sums of power and energy, worked out in each test."""

import pytest

from energy_specs import PLANT, profile
from helpers import errors, only_error, run
from records import by_clause
from spec_engine.marine.power.fuel import CARBON_FACTORS


def test_each_mode_balances_and_loses_its_largest_source():
    result = run(profile())
    names = ("demand", "essential_demand", "available", "battery_power", "after_loss", "with_standby")
    found = {
        mode: [result.value(f"b.mode(p.{mode}).{name}", "kW") for name in names] for mode in ("electric", "hybrid")
    }
    assert found["electric"] == pytest.approx([600, 500, 768, 625, 0, 1000])
    assert found["hybrid"] == pytest.approx([600, 500, 1768, -192, 1000, 1000])
    assert result.value("b.mode(p.electric).endurance", "h") == pytest.approx(650 / 625)
    assert by_clause(result)["profile"] == "incomplete"


def test_charge_fuel_and_shore_energy_through_a_profile():
    result = run(profile(("electric", 0.6), ("hybrid", 1), ("alongside", 2)))
    assert result.value("b.battery(p.pack).lowest", "kWh") == pytest.approx(425)
    assert result.value("b.battery(p.pack).charge(1.6 h)") == pytest.approx(0.617)
    assert result.value("b.shore_energy", "kWh") == pytest.approx(200 + 183 / 0.96)
    assert [result.value(f"b.{name}", "kg") for name in ("fuel", "carbon_dioxide")] == pytest.approx([160, 160 * 3.206])
    assert result.verdict == "pass"


def test_generators_ease_off_when_the_battery_is_full():
    assert run(profile(("hybrid", 1))).value("b.generated_energy", "kWh") == pytest.approx(600)


def test_a_consumption_curve_is_read_at_the_generators_load():
    curve = "sfc_curve = table {\n| load [%] | sfc [g/kWh] |\n| 50 | 220 |\n| 100 | 200 |\n}"
    result = run(profile(("hybrid", 1), plant=PLANT.replace("sfc = 200 g/kWh", curve)))
    assert result.value("b.fuel", "kg") == pytest.approx(600 * 0.216)


@pytest.mark.parametrize(
    ("text", "clause", "verdict"),
    [
        (profile(("electric", 0.9), ("alongside", 3)), "set points", "fail"),
        (profile(("electric", 1.1), ("alongside", 3)), "reserve", "fail"),
        (profile(("electric", 2), ("alongside", 3)), "profile", "fail"),
        (profile(("electric", 0.5), ("alongside", 0.5)), "recharge", "fail"),
        (profile(("alongside", 1), more="initial_charge = 10 %"), "reserve", "fail"),
        (profile(("alongside", 1), plant=PLANT.replace(", standby = p.set", "")), "loss", "fail"),
        (profile(("alongside", 1), plant=PLANT.replace("power = 800 kW", "power = 600 kW")), "supply", "fail"),
        (profile(("alongside", 1), plant=PLANT.replace(", reserve = 100 kWh", "")), "reserve", "incomplete"),
    ],
)
def test_each_criterion_can_fail(text, clause, verdict):
    assert by_clause(run(text))[clause] == verdict


def test_no_consumption_figure_gives_no_fuel_and_spoils_nothing_else():
    text = profile(("hybrid", 1), plant=PLANT.replace(", sfc = 200 g/kWh", ""))
    assert run(text + "\nconstraint f { require b.fuel <= 1 t }").verdicts == {"c": "pass", "f": "incomplete"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("low = 300 kWh", "low = 900 kWh", "cannot be above `full`"),
        ("low = 300 kWh", "low = 300 kW", "needs"),
        ("generators = p.set,", "generators = p.set, standby = p.set,", "twice"),
        ("standby = p.set", "generator_load = 50 %", "needs both"),
    ],
)
def test_mistakes(old, new, words):
    assert words in str(errors(profile(plant=PLANT.replace(old, new)))[0])


def test_a_leg_must_be_of_the_plants_own_mode():
    other = "power_plant other { consumer c { power = 1 kW }, mode idle { } }\n"
    assert "not a mode of `p`" in only_error(other + profile(("idle", 1)).replace("p.idle", "other.idle"))


def test_the_carbon_factors_are_those_of_the_marpol_pack():
    from spec_engine.checks.packs import pack_files

    result = run('import "marpol/tables.mspec"', pack_files()["imo.marpol"].parent)
    assert {
        fuel: result.value(f'lookup(fuels, fuel = "{fuel}").carbon_factor') for fuel in CARBON_FACTORS
    } == CARBON_FACTORS


def test_apparent_power_is_not_taken_for_active_power():
    assert "power factor" in str(errors(profile(plant=PLANT.replace("power = 500 kW", "power = 500 kVA")))[0])


def test_an_empty_battery_is_no_source_after_a_loss():
    result = run(profile(("hybrid", 1), more="initial_charge = 5 %"))
    assert result.value("b.mode(p.hybrid).after_loss", "kW") == pytest.approx(500)
