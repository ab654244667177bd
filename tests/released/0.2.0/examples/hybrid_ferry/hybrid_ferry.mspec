# A battery-hybrid ferry: its load balance, a day of 26 crossings, and the power quality found on its sea trials.
# The figures are from Mindykowski et al. (2024), Polish Maritime Research 31(1), except those marked as assumed.

project { title = "Double-ended hybrid ferry", revision = "A" }

let crossings = 26
let crossing_time = 15 min
let stop_time = 10 min       # assumed
let charger_power = 1200 kW  # assumed
let service_thrust = 20 %    # assumed: of each thruster's rating, at the economic speed

let hotel = csv("hybrid_ferry_loads.csv")

power_plant plant {
  for row in hotel {
    consumer service { power = row.rated, load_factor = row.running / row.rated, board = row.board, essential = row.essential }
  }
  consumer forward_thruster { power = 960 kW, load_factor = 0 %, board = "1000 V DC" }
  consumer aft_thruster { power = 960 kW, load_factor = 0 %, board = "1000 V DC" }

  for half in ["forward", "aft"] {
    # The consumption is assumed, and the biodiesel is counted as diesel.
    generator diesel { power = 440 kW, fuel = "diesel", sfc = 215 g/kWh }
    # The two carry both thrusters at full power and 60 kW besides.
    battery pack {
      capacity = 565 kWh, power = 990 kW
      full = 70 %, low = 225 kWh, low_low = 190 kWh, reserve = 35 kWh, lowest_safe = 14 kWh
    }
  }
  shore_supply charger { power = charger_power }
  shore_supply night_cable { power = 200 kW }  # assumed

  mode electric {
    batteries = plant.pack, standby = plant.diesel
    load { consumer = plant.forward_thruster, factor = service_thrust }
    load { consumer = plant.aft_thruster, factor = service_thrust }
  }
  # The paper's 1,080 kW.
  mode hybrid {
    batteries = plant.pack, generators = plant.diesel, generator_load = 388 kW / 440 kW
    load { consumer = plant.forward_thruster, factor = 55 % }
    load { consumer = plant.aft_thruster, factor = 45 % }
  }
  mode diesel_electric {
    generators = plant.diesel
    load { consumer = plant.forward_thruster, factor = 15 % }  # assumed
    load { consumer = plant.aft_thruster, factor = 15 % }
  }
  mode charging { batteries = plant.pack, shore_supplies = [plant.charger] }
  mode night { batteries = plant.pack, shore_supplies = [plant.night_cable] }
}

analysis day: power_balance {
  plant = plant
  for number in 1 .. crossings step 1 {
    leg crossing { mode = plant.electric, duration = crossing_time }
    leg stop { mode = plant.charging, duration = stop_time }
  }
  leg laid_up { mode = plant.night, duration = 24 h - crossings * (crossing_time + stop_time) }
}
check balance: practice.power_balance { balance = day }

constraint published {
  title = "The balance agrees with the paper"
  require day.mode(plant.hybrid).demand == 1080 kW within 0.1 kW
  require day.mode(plant.hybrid).generator_power == 776 kW within 0.1 kW
  # The swing from 70 % to 56 % is the paper's plan for very bad weather.
  require day.lowest_charge >= 56 %
}

# Sea trials. The paper says only that ripple is far below 10 %, so 1 % is assumed.
network battery_bus { kind = "dc", voltage = 1000 V }
let trials = table {
  | trial | charging | deviation [%] | cyclic [%] |
  | "T1"  | false    | -13.7         | 4.07       |
  | "T2"  | true     | -11.9         | 4.12       |
  | "T3"  | true     | -10.9         | 4.07       |
}
for row in trials {
  # The paper gives the largest deviation, so none upward is greater than that.
  analysis bus: power_quality {
    network = battery_bus
    measured { voltage_low = row.deviation, voltage_high = -row.deviation, cyclic_variation = row.cyclic, ripple = 1 % }
  }
  check direct: dnv.ru_ship.battery_power_quality { quality = bus, charging = row.charging }
}

# These are the paper's upper bounds. It names no single harmonic, but none can exceed the total.
network switchboard { kind = "ac", voltage = 690 V, frequency = 50 Hz }
analysis board: power_quality {
  network = switchboard
  measured {
    voltage_low = -0.35 %, voltage_high = 0.35 %, frequency_low = -0.6 %, frequency_high = 0.6 %
    thd = 4.5 %, largest_harmonic = 4.5 %
    thds = 2.07 %, twds = 2.99 %, tihds = 1.86 %
  }
}
check alternating: dnv.ru_ship.ac_power_quality { quality = board }

# The EEDI does not cover hybrid propulsion, and the report says so.
vessel ferry { type = "ro_ro_passenger", propulsion_type = "hybrid" }
check efficiency: imo.marpol.eedi { vessel = ferry }
