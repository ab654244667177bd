# Part of `eedi` and `eexi`: the attained index, by the paragraphs of MEPC.364(79).
# Each rule says whether the ship `is_existing` and `has_later_guidelines`, and gives its `speed` and `unlimited_speed`.

let propulsion = or_else(vessel.propulsion_type, "conventional")
let is_steam = propulsion == "steam_turbine"
let is_electric_lng = vessel.type == "lng_carrier" and propulsion == "diesel_electric"
let mains = vessel.main_engines
let auxiliaries = vessel.auxiliary_engines
let motors = vessel.shaft_motors
let savers = vessel.energy_savers
let engines = [engine for group in [mains, auxiliaries] for engine in group]

# 2.2.3: capacity.
let capacity = (
  if as_type in ["cruise_ship", "passenger_ship"] then vessel.gross_tonnage * 1 t
  else if as_type == "container_ship" then 0.7 * vessel.deadweight
  else vessel.deadweight
)

# 2.2.5.1 to 2.2.5.3: propulsion power.
let installed_power = 0 kW + (
  if count(mains) == 0 and (count(motors) == 0 or is_steam or is_electric_lng or (given(vessel.propulsion_type) and propulsion == "conventional"))
  then missing("the vessel has no `main_engine`")
  else if propulsion == "diesel_electric" and count(motors) == 0
  then missing("a diesel-electric ship needs its propulsion motors, each as a `shaft_motor`")
  else if propulsion == "diesel_electric" and not is_electric_lng and count(mains) > 0
  then missing("the generator engines of a diesel-electric ship other than an LNG carrier must each be an `auxiliary_engine`")
  else if count(motors) > 0 and count(vessel.shaft_generators) > 0
  then missing("the vessel has a `shaft_motor` and a `shaft_generator`; declare only the one that runs at sea")
  else if is_electric_lng then sum(motors.power)
  else sum(0 kW, mains.mcr)
)
let rating_share = if is_steam or is_electric_lng then 0.83 else 0.75
let stated_generator_efficiency = (
  if count(auxiliaries) == 0 then missing("`generator_efficiency` is not given") else auxiliary_mean(auxiliaries.generator_efficiency)
)
let shaft_motor_power = (
  if count(motors) == 0 or is_electric_lng then 0 kW
  else 0.75 * sum([motor.power / motor.efficiency for motor in motors]) / generator_efficiency
)
let chain_efficiency(motor) = if given(motor.efficiency) then motor.efficiency * generator_efficiency else 91.3 %
let shaft_generator_power = rating_share * sum(0 kW, vessel.shaft_generators.power)
let taken_off = min(rating_share * shaft_generator_power, sea_load)
let unlimited_power = (
  if is_electric_lng then rating_share * sum([motor.power / chain_efficiency(motor) for motor in motors])
  else if not given(particulars.propulsion_limit) then rating_share * installed_power - taken_off
  else if count(vessel.shaft_generators) == 0 then missing("`propulsion_limit` is for a ship with a `shaft_generator`; otherwise give the derated `mcr`")
  else rating_share * min(particulars.propulsion_limit, installed_power)
)

# MEPC.350(78), 2.2.1: an overridable limit counts only on an existing ship.
let is_limited(engine) = is_existing and not is_electric_lng and given(engine.limited_mcr)
let motor_rating(motor) = if is_existing and is_electric_lng then or_else(motor.limited_power, motor.power) else motor.power
let shared_power = (
  if is_electric_lng then rating_share * sum([motor_rating(motor) / chain_efficiency(motor) for motor in motors]) else unlimited_power
)
let power_of(engine) = (
  if is_limited(engine) then min(0.83 * engine.limited_mcr, shared_power * engine.mcr / sum(mains.mcr))
  else shared_power * engine.mcr / sum(mains.mcr)
)
let main_powers = [power_of(engine) for engine in mains]
let main_power = sum(0 kW, main_powers)
let shaft_power = if is_electric_lng then 0.83 * sum([motor_rating(motor) for motor in motors]) else main_power + 0.75 * sum(0 kW, motors.power)
let unlimited_shaft_power = if is_electric_lng then 0.83 * installed_power else unlimited_power + 0.75 * sum(0 kW, motors.power)

# 2.2.5.6 and 2.2.5.7: auxiliary power.
let total_propulsion_power = installed_power + shaft_motor_power / 0.75
let usual_sea_load = if total_propulsion_power >= 10_000 kW then 0.025 * total_propulsion_power + 250 kW else 0.05 * total_propulsion_power
let sea_load = 0 kW + (
  if given(electric_load) then electric_load / generator_efficiency
  else if is_existing and vessel.type == "cruise_ship" then (0.1193 * vessel.gross_tonnage + 1814.4) * 1 kW
  else if is_existing and vessel.type == "ro_ro_passenger" then 0.866 kW * vessel.gross_tonnage^0.732
  else if vessel.type == "cruise_ship" and count(mains) == 0 then missing("an electric cruise ship needs `electric_load`, from its electric power table")
  else usual_sea_load
)
let boil_off_power(plant) = 0 kW + (
  if plant.kind == "reliquefaction"
  then particulars.cargo_volume * plant.rate * plant.reliquefied * 425 kg/m^3 * 511 kJ/kg / or_else(plant.cooling_performance, 0.166)
  else if plant.kind == "high_pressure_compressor"
  then 0.33 kWh/kg * sum(0 kg/h, [0 kg/h + or_else(engine.gas.sfc, engine.sfc) * power_of(engine) for engine in mains if given(engine.gas) or engine.fuel == "lng"])
  else 0.02 * main_power
)
let auxiliary_power = sea_load + sum(0 kW, [boil_off_power(plant) for plant in vessel.boil_off_plants])

# Unlike auxiliaries are weighted by their ratings. A steam or electric LNG carrier may have none of its own.
let auxiliary_mean(values) = (
  if min(values) == max(values) then min(values)
  else sum([item(values, n) * item(auxiliaries, n).mcr for n in 1 .. max(1, count(auxiliaries)) step 1]) / sum(auxiliaries.mcr)
)
let mains_carry_sea_load = count(auxiliaries) == 0 and (is_steam or is_electric_lng)

# 2.2.1: dual fuel. Gas is the primary fuel if it holds half the energy on board, for the engines that can burn it.
let gases = [engine.gas.fuel for engine in engines if given(engine.gas)]
let is_dual_fuel = count(gases) > 0
let tank_figure(own, fuel, usual) = (
  if given(own) then own
  else if fuel in usual_bunkers.fuel then usual
  else missing("a `fuel_tank` needs its `density` and `filling`, unless it holds diesel, heavy fuel oil or LNG")
)
let tank_density(tank) = tank_figure(tank.density, tank.fuel, lookup(usual_bunkers, fuel = tank.fuel).density)
let tank_filling(tank) = tank_figure(tank.filling, tank.fuel, lookup(usual_bunkers, fuel = tank.fuel).filling)
let tank_energy(tank) = 0 GJ + tank.volume * tank_density(tank) * lookup(fuels, fuel = tank.fuel).calorific_value * tank_filling(tank)
let gas_energy = sum(0 GJ, [tank_energy(tank) for tank in vessel.fuel_tanks if tank.fuel in gases])
let liquid_energy = sum(0 GJ, [tank_energy(tank) for tank in vessel.fuel_tanks if not (tank.fuel in gases)])
let dual_fuel_main_power = sum(0 kW, [power_of(engine) for engine in mains if given(engine.gas)])
let dual_fuel_power = dual_fuel_main_power + auxiliary_power * (
  if mains_carry_sea_load then dual_fuel_main_power / main_power
  else auxiliary_mean([(if given(engine.gas) then 1 else 0) for engine in auxiliaries])
)
# Diesel may be only the fuel of the engine's test.
let lacks_tank(engine) = given(engine.fuel) and engine.fuel != "diesel" and not any([tank.fuel == engine.fuel and tank.volume > 0 m^3 for tank in vessel.fuel_tanks])
let gas_availability = (
  if not is_dual_fuel then 0
  else if gas_energy == 0 GJ or liquid_energy == 0 GJ or any([lacks_tank(engine) for engine in engines]) then missing("a dual-fuel ship needs a `fuel_tank` for its gas, and one for each liquid fuel")
  else if not all([gas == item(gases, 1) for gas in gases]) then missing("the guidelines do not cover engines that burn different gases")
  else min(1, (main_power + auxiliary_power) / dual_fuel_power * gas_energy / (liquid_energy + gas_energy))
)
let gas_share = if gas_availability >= 0.5 then 1 else gas_availability

# 2.2.1 and 2.2.7: CO₂ for each kWh, which is the carbon factor times the specific consumption.
let tested_load(engine) = if is_limited(engine) then power_of(engine) / engine.mcr else rating_share
let tested_sfc(engine) = (
  if not given(engine.test_report) or (given(engine.sfc) and not is_limited(engine)) then engine.sfc
  else if not (min(engine.test_report.load) <= tested_load(engine) <= max(engine.test_report.load))
  then missing("an engine's `test_report` does not cover the load at which the index is taken")
  else interpolate(engine.test_report.load, engine.test_report.sfc, tested_load(engine))
)
let main_lacks_test(engine) = is_existing and not is_steam and not given(engine.sfc) and not given(engine.test_report)
let auxiliary_lacks_test(engine) = is_existing and not given(engine.sfc)
let heat_rate(fuel, sfc) = sfc * lookup(fuels, fuel = fuel).calorific_value
let pilot_fuel(engine) = or_else(engine.gas.pilot_fuel, engine.fuel)
let gas_heat_rate(engine) = heat_rate(engine.gas.fuel, engine.gas.sfc) + heat_rate(pilot_fuel(engine), engine.gas.pilot_sfc)
let emission(fuel, sfc) = (
  if heat_rate(fuel, sfc) <= 1 then missing("an engine's `sfc` is zero, or so low that it would give more work than its fuel holds")
  else 0 g/kWh + carbon_factor(fuel) * sfc
)
let gas_emission(engine) = (
  if gas_heat_rate(engine) <= 1 then missing("the `sfc` of an engine's `gas` is so low that it would give more work than its fuel holds")
  else 0 g/kWh + carbon_factor(engine.gas.fuel) * engine.gas.sfc + carbon_factor(pilot_fuel(engine)) * engine.gas.pilot_sfc
)
let blended(engine, liquid) = (
  if not given(engine.gas) then liquid
  else if gas_share == 1 then gas_emission(engine)
  else gas_share * gas_emission(engine) + (1 - gas_share) * liquid
)
let main_emission_of(engine) = blended(engine, if main_lacks_test(engine) then 3.114 * 190 g/kWh else emission(engine.fuel, tested_sfc(engine)))
let auxiliary_emissions = [
  blended(engine, if auxiliary_lacks_test(engine) then 3.114 * 215 g/kWh else emission(engine.fuel, engine.sfc)) for engine in auxiliaries
]
let main_carbon = sum(0 kg/h, [0 kg/h + power_of(engine) * main_emission_of(engine) for engine in mains])
let main_emission = 0 g/kWh + (if count(mains) == 0 then auxiliary_emission else main_carbon / main_power)
let auxiliary_emission = (
  if count(auxiliaries) > 0 then auxiliary_mean(auxiliary_emissions)
  else if mains_carry_sea_load and count(mains) > 0 then main_carbon / main_power
  else missing("the vessel has no `auxiliary_engine`")
)

# MEPC.1/Circ.896: innovative technologies.
let drives(saver) = saver.kind in ["air_lubrication", "wind"]
let saving(saver) = 0 kW + (
  if saver.kind == "air_lubrication" then saver.power - saver.own_consumption * auxiliary_emission / main_emission
  else if saver.kind == "wind" then saver.power * saver.availability
  else if saver.kind == "waste_heat" then saver.power / generator_efficiency - saver.own_consumption
  else 0.2 * (1 + 15 K * saver.temperature_coefficient) * saver.power * (1 - or_else(saver.losses, 10 %)) / generator_efficiency
)
let propulsion_saving = sum(0 kW, [saving(saver) for saver in savers if drives(saver)])
let electrical_saving = sum(0 kW, [saving(saver) for saver in savers if not drives(saver)])

# 2.2.8: fj.
let ice_power = lookup(ice_powers, type = vessel.type, ice_class = vessel.ice_class)
let ice_power_factor = (
  if not is_ice_classed then 1
  else if given(particulars.open_water_power) then min(1, particulars.open_water_power / installed_power)
  else if vessel.type in ice_powers.type then min(1, max(ice_power.k * tonnes^ice_power.m * 1 kW / installed_power, ice_power.p * tonnes^ice_power.q))
  else 1
)
let shuttle_factor = if vessel.type == "tanker" and "shuttle_tanker" in features and "propulsion_redundancy" in features and 80_000 <= tonnes <= 160_000 then 0.77 else 1
let froude_number(ship_speed, over) = 0.5144 * (ship_speed / 1 kn) / sqrt(9.81 * over / 1 m)
let volume_length = (volume / 1 m^3)^(1 / 3) * 1 m
let ro_ro_factor(alpha, beta) = min(1, 1 / (
  froude_number(unlimited_speed, length)^alpha * (length / breadth)^beta * (breadth / draught)^0.75 * (length / volume_length)
))
let uses_form = has_ice_block or vessel.type in ["ro_ro_cargo", "ro_ro_passenger", "general_cargo"]
let form_factor = (
  if not has_form then 1
  else if vessel.type == "ro_ro_cargo" then ro_ro_factor(2, 0.5)
  else if vessel.type == "ro_ro_passenger" then ro_ro_factor(2.5, 0.75)
  else if vessel.type == "general_cargo" then min(1, 0.174 / (min(0.6, froude_number(speed, volume_length))^2.3 * block_coefficient^0.3))
  else 1
)

# 2.2.11.3, 2.2.12 and 2.2.14: the rest of fi, then fc and fl.
let structural_rules_factor = (
  if vessel.type in ["bulk_carrier", "tanker"] and "common_structural_rules" in features then 1 + 0.08 * particulars.lightweight / vessel.deadweight else 1
)
let tonnage_ratio = tonnes / vessel.gross_tonnage
let ratio_knee = if vessel.type == "ro_ro_passenger" then 0.25 else if is_existing and vessel.type == "vehicle_carrier" then 0.35 else 0
let cargo_space_factor = (
  if vessel.type == "gas_carrier" and "carries_lng" in features and propulsion == "conventional" then cargo_ratio^-0.56
  else if vessel.type == "bulk_carrier" and given(particulars.cargo_volume) and cargo_ratio < 0.55 then cargo_ratio^-0.15
  else if ratio_knee > 0 and given(vessel.gross_tonnage) and tonnage_ratio < ratio_knee then (tonnage_ratio / ratio_knee)^-0.8
  else chemical_factor
)
let crane_factor = 1 + sum(0, [0.0519 * crane.safe_working_load * crane.reach / 1 t*m + 32.11 for crane in vessel.cranes]) / (capacity / 1 t)
let gear_correction = (
  if vessel.type == "general_cargo"
  then crane_factor * gain_over_deadweight(particulars.deadweight_without_side_loaders) * gain_over_deadweight(particulars.deadweight_without_ramps)
  else 1
)

# 2.1: the index. The part of the sea load that a shaft generator carries is charged to the main engines.
let main_term = power_correction * main_carbon
let auxiliary_term = 0 kg/h + (auxiliary_power - taken_off) * auxiliary_emission + taken_off * main_emission
let shaft_motor_term = 0 kg/h + (power_correction * shaft_motor_power - electrical_saving) * auxiliary_emission
let saving_term = 0 kg/h + propulsion_saving * (main_carbon + shaft_motor_power * auxiliary_emission) / (main_power + shaft_motor_power)
let emitted = main_term + auxiliary_term + shaft_motor_term - saving_term
let transport_work = 0 t*kn + capacity_correction * cubic_capacity_correction * gear_correction * capacity * speed * ice_going_factor
let attained = (
  if total_propulsion_power <= 0 kW then missing("the ship has no propulsion power")
  else if min(power_correction, capacity_correction, cubic_capacity_correction) <= 0 or power_correction > 1
  then missing("a correction factor must be above zero, and `power_correction` at most 1")
  else if given(electric_load) and electric_load <= 0 kW then missing("`electric_load` must be above zero")
  else if (given(electric_load) or shaft_motor_power > 0 kW or electrical_saving != 0 kW) and not (0 < generator_efficiency <= 1)
  then missing("`generator_efficiency` must be above zero and at most 100 %")
  else if shaft_power <= 0 kW then missing("the shaft generators take all the power of the main engines")
  else if propulsion_saving >= shaft_power or electrical_saving > auxiliary_power + shaft_motor_power or emitted <= 0 kg/h
  then missing("the energy savers give more power than the ship uses")
  else if transport_work <= 0 t*kn then missing("the capacity and the speed must be above zero")
  else 0 g/(t*nmi) + emitted / transport_work
)

# A correction can only lower the index, so a pass without one stands. A failure without one is not yet a verdict.
let lacks_correction = (
  (not has_form and vessel.type in ["ro_ro_cargo", "ro_ro_passenger", "general_cargo"] and power_correction == ice_power_factor)
  or (not has_form and has_ice_block)
  or (ratio_knee > 0 and not given(vessel.gross_tonnage) and cubic_capacity_correction == 1)
)
# The formula for the sea load is too low for a passenger ship, so there a failure stands and a pass does not.
let lacks_power_table = not is_existing and vessel.type in ["cruise_ship", "ro_ro_passenger", "passenger_ship"] and not given(electric_load)
let attained_index = (
  if lacks_correction and attained > required
  then missing("the index is over the limit without a correction that is due to this ship; it needs `particulars` with the ship's dimensions, and on a ro-ro ship `gross_tonnage`")
  else if lacks_power_table and is_in_scope and attained <= required
  then missing("the formula for auxiliary power understates a passenger ship's sea load; give `electric_load`, from the electric power table")
  else attained
)

let is_in_scope_as(ship_type) = (
  ship_type in reference_lines.type
  and not has_feature(vessel, "ice_breaking")
  and (ship_type == "lng_carrier" or not given(vessel.propulsion_type) or (propulsion == "conventional") != (ship_type == "cruise_ship"))
  and is_as_large_as(400)
)
let is_in_scope = is_in_scope_as(as_type)
let size_as(ship_type) = if ship_type == "cruise_ship" then vessel.gross_tonnage else tonnes

# A check that does not apply raises no `not_judged`, and would be taken for the check of the ship's own line.
let unless_own_line_is_due(is_covered, reductions) = (
  if is_covered then true
  else if as_type != vessel.type and is_in_scope_as(vessel.type) and size_as(vessel.type) >= min([row.lower for row in reductions if row.type == vessel.type])
  then missing("the ship has no required index under this `as_type`, but its own type has a line; check it with no `as_type`")
  else false
)
let scope_reason = (
  if not (as_type in reference_lines.type) then "the regulation sets no required index for this type of ship"
  else if given(vessel.gross_tonnage) and vessel.gross_tonnage < 400 then "chapter 4 is for ships of 400 GT and above"
  else if has_feature(vessel, "ice_breaking") then ice_breaking_reason
  else if is_in_scope then "the ship is below the sizes for which the regulation sets a required index"
  else if as_type == "cruise_ship" then "a cruise ship is covered only if its propulsion is not conventional"
  else "diesel-electric, turbine and hybrid propulsion are outside the regulation, except on cruise ships and LNG carriers"
)

# Regulation 24, table 2.
let smallest_size = min(bands.lower)
let size = size_as(as_type)
let reference_at(line, ship_size) = 1 g/(t*nmi) * min(ship_size, or_else(line.cap, ship_size))^-line.c * (
  if as_type == "vehicle_carrier" and tonnage_ratio < 0.3 then 780.36 * tonnage_ratio^-0.7 else line.a
)
let line_in(phase_number) = item([row for row in reference_lines if row.type == as_type and row.from_phase <= phase_number], 1)
let band_among(rows, ship_size) = item([row for row in rows if row.lower <= ship_size], 1)
let reduction_in(band, ship_size, least, full) = (
  if given(band.rises_to) then least + (full - least) * (ship_size - band.lower) / (band.rises_to - band.lower) else full
)
let plotted_sizes = [smallest_size * (max(1.5 * size, 1.25 * max(bands.lower)) / smallest_size)^share for share in 0 .. 1 step 0.025]
let size_title = if as_type == "cruise_ship" then "Gross tonnage" else "Deadweight, t"

assume { when = not given(vessel.gross_tonnage), message = "With no `gross_tonnage`, the ship is taken to be of 400 GT or more." }
assume { when = not given(vessel.propulsion_type), message = "With no `propulsion_type`, the ship is taken to be one that the regulation covers, and its main engines to be diesel engines that drive it directly." }
assume { when = true, message = "Each `sfc` is taken to be that of the engine's test, at ISO reference conditions: at 75 % of a main engine's rating and 50 % of an auxiliary's." }
assume { when = true, message = "The ship is taken to make international voyages, and to have no waiver under regulation 19.4." }
warn { when = lacks_correction, message = "A correction that is due to this ship is left out, for lack of its `particulars` or `gross_tonnage`. The true index may be lower." }
warn { when = is_dual_fuel and not has_later_guidelines, message = "Dual fuel follows one transcription of MEPC.364(79) as adopted in 2022. MEPC.410(84) may have changed it." }
warn { when = given(electric_load), message = "The use of an electric power table is an unconfirmed reading of paragraph 2.2.5.7." }
warn { when = is_ice_classed and given(particulars.open_water_power), message = "The ice-class power factor from an open-water design is an unconfirmed reading of paragraph 2.2.8.1." }
warn {
  when = count([factor for factor in [ice_class_factor, enhancement_factor, structural_rules_factor] if factor > 1]) > 1
  message = "Sources disagree on whether several capacity factors multiply. They are multiplied here; `capacity_correction` sets their total."
}
warn {
  when = vessel.type == "lng_carrier" and "carries_lng" in features
  message = "Sources disagree on whether an LNG carrier earns the cubic capacity factor of a gas carrier. It gets none here; `cubic_capacity_correction` sets it."
}
warn {
  when = given(particulars.deadweight_without_side_loaders) or given(particulars.deadweight_without_ramps)
  message = "Sources disagree on the factors for side loaders and ramps. Each is taken as the deadweight without the gear over that with it."
}

figures {
  title = "Ship's data"
  when = count(engines) > 0
  figure { title = "Type", value = vessel.type }
  figure { title = "Deadweight", value = vessel.deadweight, when = given(vessel.deadweight) }
  figure { title = "Gross tonnage", value = vessel.gross_tonnage, when = given(vessel.gross_tonnage) }
  figure { title = "Ice class", value = vessel.ice_class, when = is_ice_classed }
  figure { title = "Length between perpendiculars", value = length, when = given(length) }
  figure { title = "Breadth", value = breadth, when = given(breadth) }
  figure { title = "Summer draught", value = draught, when = given(draught) }
  figure { title = "Capacity", value = capacity }
  figure { title = "Reference speed, Vref", value = speed }
  figure { title = "Shaft power at that speed", value = shaft_power }
}
grid {
  title = "Main engines"
  column { title = "Engine", values = mains }
  column { title = "MCR", values = mains.mcr }
  column { title = "Limited MCR", values = mains.limited_mcr, when = any([is_limited(engine) for engine in mains]) }
  column { title = "Power counted, PME", values = main_powers }
  column { title = "Fuel", values = mains.fuel }
  column { title = "SFC", values = [tested_sfc(engine) for engine in mains] }
  column { title = "Gas", values = mains.gas.fuel, when = is_dual_fuel }
  column { title = "Gas SFC", values = mains.gas.sfc, when = is_dual_fuel }
  column { title = "Pilot SFC", values = mains.gas.pilot_sfc, when = is_dual_fuel }
  column { title = "CF × SFC", values = [main_emission_of(engine) for engine in mains] }
}
grid {
  title = "Auxiliary engines"
  column { title = "Engine", values = auxiliaries }
  column { title = "MCR", values = auxiliaries.mcr }
  column { title = "Fuel", values = auxiliaries.fuel }
  column { title = "SFC", values = auxiliaries.sfc }
  column { title = "Gas", values = auxiliaries.gas.fuel, when = is_dual_fuel }
  column { title = "Gas SFC", values = auxiliaries.gas.sfc, when = is_dual_fuel }
  column { title = "Pilot SFC", values = auxiliaries.gas.pilot_sfc, when = is_dual_fuel }
  column { title = "CF × SFC", values = auxiliary_emissions }
}
grid {
  title = "Fuel tanks"
  when = is_dual_fuel
  column { title = "Tank", values = vessel.fuel_tanks }
  column { title = "Fuel", values = vessel.fuel_tanks.fuel }
  column { title = "Volume", values = vessel.fuel_tanks.volume }
  column { title = "Density", values = [tank_density(tank) for tank in vessel.fuel_tanks] }
  column { title = "Filling", values = [tank_filling(tank) for tank in vessel.fuel_tanks] }
  column { title = "Energy", values = [tank_energy(tank) for tank in vessel.fuel_tanks] }
}
grid {
  title = "Energy-saving equipment"
  column { title = "Equipment", values = savers }
  column { title = "Kind", values = savers.kind }
  column { title = "Power", values = savers.power }
  column { title = "Power credited", values = [saving(saver) for saver in savers] }
}
figures {
  title = "Powers and correction factors"
  when = count(engines) > 0
  figure { title = "Main engines, PME", value = main_power }
  figure { title = "Auxiliaries, PAE", value = auxiliary_power }
  figure { title = "Of which from shaft generators", value = taken_off, when = count(vessel.shaft_generators) > 0 }
  figure { title = "Shaft motors, PPTI", value = shaft_motor_power, when = count(motors) > 0 and not is_electric_lng }
  figure { title = "Gas availability, fDFgas", value = gas_availability, when = is_dual_fuel }
  figure { title = "Share counted as run on gas", value = gas_share, when = is_dual_fuel }
  figure { title = "Power correction, fj", value = power_correction }
  figure { title = "Capacity correction, fi", value = capacity_correction }
  figure { title = "Cubic capacity correction, fc", value = cubic_capacity_correction }
  figure { title = "Cargo gear, fl", value = gear_correction }
  figure { title = "Ice-going, fm", value = ice_going_factor }
}
figures {
  title = "Attained index"
  when = count(engines) > 0
  figure { title = "CO₂ from main engines", value = main_term }
  figure { title = "CO₂ for the auxiliary load", value = auxiliary_term }
  figure { title = "Shaft motors, less electrical savings", value = shaft_motor_term, when = count(motors) + count(savers) > 0 }
  figure { title = "Less propulsion savings", value = saving_term, when = count(savers) > 0 }
  figure { title = "Corrected capacity × speed", value = transport_work }
  figure { title = "Attained index", value = attained }
}
