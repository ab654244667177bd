# Part of `eedi` and `eexi`: whether the ship can have the corrections that are claimed, and the doubts that remain.
# Paragraph numbers are those of MEPC.364(79).

let claimed_features = [row for row in feature_types if row.in_design and row.feature in features]
let has_cargo_gear = given(particulars.deadweight_without_side_loaders) or given(particulars.deadweight_without_ramps)
let may_correct_power = (
  is_ice_classed or vessel.type in ["ro_ro_cargo", "ro_ro_passenger", "general_cargo"] or (vessel.type == "tanker" and 80_000 <= tonnes <= 160_000)
)
let may_correct_cubic_capacity = vessel.type in ["tanker", "gas_carrier", "lng_carrier", "bulk_carrier"] or ratio_knee > 0

clause "claims" {
  title = "Each feature that earns a correction is one that this type of ship can have"
  source = "MEPC.364(79), 2.2.8 to 2.2.12"
  basis = "confirmed"
  applies = count(claimed_features) > 0
  reason = "none is claimed"
  for claim in claimed_features { require vessel.type in claim.types }
}
clause "fj" {
  title = "The power correction is only for an ice-classed, ro-ro or general cargo ship, or a shuttle tanker of 80,000 to 160,000 t"
  source = "MEPC.364(79), 2.2.8"
  basis = "confirmed"
  applies = given(particulars.open_water_power) or (not may_correct_power and power_correction < 1)
  reason = "none is claimed beyond what the ship's type earns"
  require if given(particulars.open_water_power) then is_ice_classed else may_correct_power
}
clause "fc" {
  title = "The cubic capacity correction is only for a tanker, a gas or bulk carrier, a ro-ro passenger ship or, in the EEXI, a vehicle carrier"
  source = "MEPC.364(79), 2.2.12"
  basis = "confirmed"
  applies = not may_correct_cubic_capacity and cubic_capacity_correction > 1
  reason = "none is claimed beyond what the ship's type earns"
  require may_correct_cubic_capacity
}
clause "fl" {
  title = "The correction for side loaders and ramps is only for a general cargo ship"
  source = "MEPC.364(79), 2.2.14"
  basis = "confirmed"
  applies = has_cargo_gear
  reason = "none is claimed"
  require vessel.type == "general_cargo"
}

let earned_power_correction = ice_power_factor * shuttle_factor * form_factor
let earned_capacity_correction = ice_class_factor * ice_block_factor * enhancement_factor * structural_rules_factor
reserve { code = "relaxed_figure", when = reduction < tabulated_reduction, message = "The reduction is less than the regulation's." }
reserve {
  code = "relaxed_figure"
  when = may_correct_power and power_correction < earned_power_correction
  message = "The power correction gives more credit than the ship's data earn."
}
reserve {
  code = "relaxed_figure"
  when = capacity_correction > earned_capacity_correction
  message = "The capacity correction gives more credit than the ship's data earn."
}
reserve {
  code = "relaxed_figure"
  when = may_correct_cubic_capacity and cubic_capacity_correction > cargo_space_factor
  message = "The cubic capacity correction gives more credit than the ship's data earn."
}

# What the index would be multiplied by, if only the largest capacity factor counted, and side loaders and ramps earned none.
let disputed_credit = (
  max(1, capacity_correction / max(ice_class_factor * ice_block_factor, enhancement_factor, structural_rules_factor))
  * (if vessel.type == "general_cargo" then gear_correction / crane_factor else 1)
)
reserve {
  code = "disputed_reading"
  when = capacity_correction <= earned_capacity_correction and disputed_credit > 1 and attained <= required < attained * disputed_credit
  message = "The ship passes only if its capacity factors multiply, or its side loaders and ramps earn a credit. Sources disagree on both."
}

reserve {
  code = "not_judged"
  when = as_type != vessel.type and vessel.type in reference_lines.type
  message = "A ship that fits several types must meet the lowest of their lines, and this check leaves out that of its own type."
  advice = "Add the same check with no `as_type`."
  subject = vessel
  covered_by = [if is_existing then "imo.marpol.eexi" else "imo.marpol.eedi"]
}
reserve {
  code = "left_out"
  when = vessel.type == "lng_carrier" and not is_steam and count(vessel.boil_off_plants) == 0
  message = "The LNG carrier has no `boil_off_plant`, so no power is counted for compressing or cooling its cargo's vapour."
  advice = "Add each compressor or reliquefaction plant as a `boil_off_plant`."
  subject = vessel
}

let most_efficiency = 60 %
reserve {
  code = "implausible_input"
  when = (
    any([given(engine.sfc) and given(engine.fuel) and heat_rate(engine.fuel, engine.sfc) < 1 / most_efficiency for engine in engines])
    or any([given(engine.test_report) and given(engine.fuel) and heat_rate(engine.fuel, min(engine.test_report.sfc)) < 1 / most_efficiency for engine in mains])
    or any([given(engine.gas) and gas_heat_rate(engine) < 1 / most_efficiency for engine in engines])
  )
  message = "An engine's `sfc` would make it over 60 % efficient. Check its figure and its `fuel`."
  subject = vessel
}
reserve {
  code = "implausible_input"
  when = capacity_correction * gear_correction > 1.25 or ice_power_factor < 0.6
  message = "A correction factor is larger than such ships usually earn. Check the figures that it comes from."
}
reserve {
  code = "implausible_input"
  when = given(electric_load) and sea_load < usual_sea_load / 2
  message = "The `electric_load` is less than half of what the guidelines expect of a ship with this power."
}
reserve {
  code = "implausible_input"
  when = vessel.type in ["bulk_carrier", "gas_carrier"] and cargo_space_factor > 1 and cargo_ratio < 0.3
  message = "The `cargo_volume` earns a large correction, but is more than even a carrier of wood chips or LNG has for this deadweight."
  subject = vessel
}
reserve {
  code = "implausible_input"
  when = not is_dual_fuel and any([given(engine.fuel) and engine.fuel != "diesel" and has_no_tank_for(vessel, engine.fuel) for engine in engines])
  message = "An engine's `fuel` is in none of the ship's `fuel_tank`s."
  subject = vessel
}

# An engine's `sfc` and its `test_report` should be one figure. They may differ more where they may be for different loads.
let reported_load(report) = min(max(rating_share, min(report.load)), max(report.load))
let report_over_sfc(engine) = interpolate(engine.test_report.load, engine.test_report.sfc, reported_load(engine.test_report)) / engine.sfc
let twice_given = [engine for engine in mains if given(engine.sfc) and given(engine.test_report)]
let is_at_same_load(engine) = not is_limited(engine) and reported_load(engine.test_report) == rating_share
let sfc_shortfall = max(0, [report_over_sfc(engine) - 1 for engine in twice_given if is_at_same_load(engine)])
let sfc_gap = max(0, [(if is_limited(engine) then 1 / report_over_sfc(engine) else report_over_sfc(engine)) - 1 for engine in twice_given])
reserve {
  code = "implausible_input"
  when = sfc_gap > 10 % or sfc_shortfall > 3 % or (sfc_shortfall > 0 and attained <= required < attained * (1 + sfc_shortfall))
  message = "A main engine's `sfc` and its `test_report` disagree, and the index takes the lower."
}

let credited_to(kind) = sum(0 kW, [saving(saver) for saver in savers if saver.kind == kind])
let overrated_savers = [
  row.kind for row in saver_shares
  if row.kind in savers.kind and credited_to(row.kind) > row.most * (if drives(row) then shaft_power else shaft_power + auxiliary_power)
]
reserve {
  code = "implausible_input"
  when = count(overrated_savers) > 0
  message = "An `energy_saver` is credited with more of the ship's power than its kind gives."
}
reserve {
  code = "implausible_input"
  when = vessel.type in ["bulk_carrier", "tanker", "combination_carrier"] and speed > 20 kn
  message = "The speed is more than so full a ship makes."
}
