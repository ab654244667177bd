"""Small ships and plants that the tests of the energy and power rules share."""

INDEX = "g/(t*nmi)"
MAIN = 'main_engine main { mcr = 10_000 kW, fuel = "diesel", sfc = 170 g/kWh }'
AUXILIARY = 'auxiliary_engine set { fuel = "diesel", sfc = 200 g/kWh, generator_efficiency = 95 % }'
GAS = 'main_engine main { mcr = 9000 kW, fuel = "diesel", sfc = 170 g/kWh, gas { fuel = "lng", sfc = 136 g/kWh, pilot_sfc = 6 g/kWh } }'
LIMITED = f"""main_engine main {{ mcr = 10_000 kW, limited_mcr = 6000 kW, fuel = "diesel", sfc = 170 g/kWh
test_report = table {{\n| load [%] | sfc [g/kWh] |\n| 25 | 180 |\n| 75 | 170 |\n}} }}\n{AUXILIARY}"""
PLANT = """power_plant p {
  consumer drive { power = 900 kW, load_factor = 50 %, efficiency = 90 % }
  consumer galley { power = 100 kW, essential = false }
  for n in [1, 2] { generator set { power = 500 kW, fuel = "diesel", sfc = 200 g/kWh } }
  battery pack { capacity = 1000 kWh, power = 800 kW, charging_power = 400 kW, efficiency = 96 %
                 full = 80 %, low = 300 kWh, lowest_safe = 5 %, reserve = 100 kWh }
  shore_supply quay { power = 1 MW }
  mode electric { batteries = [p.pack], standby = p.set }
  mode hybrid { batteries = [p.pack], generators = p.set, generator_load = 80 % }
  mode alongside { batteries = [p.pack], shore_supplies = [p.quay], load { consumer = p.drive, factor = 0 } }
}
"""


def ship(more="", inputs="phase = 1", kind="bulk_carrier", size=80_000, rule="eedi", engines=f"{MAIN}\n{AUXILIARY}"):
    speed = "" if "reference_speed" in more else "reference_speed = 14 kn"
    return f"""vessel v {{ type = "{kind}", deadweight = {size} t, {speed}\n{engines}\n{more} }}
    check c: imo.marpol.{rule} {{ vessel = v\n{inputs} }}"""


def year_of(inputs="", vessel='type = "tanker", deadweight = 100_000 t', mass=6000, year=2026, fuel="diesel"):
    return f"""let fuel(mass) = table {{\n| fuel | mass |\n| "{fuel}" | mass |\n}}\nvessel v {{ {vessel} }}
    check c: imo.marpol.cii {{ vessel = v, year = {year}, distance = 50_000 nmi, burnt = fuel({mass} t)\n{inputs} }}"""


def profile(*legs, plant=PLANT, more=""):
    written = "\n".join(f"leg l{n} {{ mode = p.{mode}, duration = {hours} h }}" for n, (mode, hours) in enumerate(legs))
    return f"{plant}analysis b: power_balance {{ plant = p, {more}\n{written} }}\ncheck c: practice.power_balance {{ balance = b }}"
