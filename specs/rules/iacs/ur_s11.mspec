# IACS Unified Requirement S11, with the least modulus of S7 and the material factor of S4.
# No figure or clause number has been checked against the original.

import "../parts/vessel_facts.mspec"

let material_factors = table {
  | yield_stress [MPa] | k    |
  | 235                | 1.00 |
  | 315                | 0.78 |
  | 355                | 0.72 |
  | 390                | 0.68 |
  | 460                | 0.62 |
}

# The Common Structural Rules are for bulk carriers of 90 m and more, and oil tankers of 150 m and more.
let may_be_under_common_rules(vessel, length) = (
  given(vessel.type) and (vessel.type == "bulk_carrier" or (vessel.type == "tanker" and length >= 150 m and not has_feature(vessel, "chemical_tanker")))
)
let lists_its_features(vessel) = given(vessel.particulars) and given(vessel.particulars.features)
let is_of_their_time(vessel) = (
  if given(vessel.contract_date) then vessel.contract_date >= date("2006-04-01")
  else (given(vessel.keel_date) and vessel.keel_date >= date("2006-04-01")) or (given(vessel.delivery_date) and vessel.delivery_date >= date("2006-04-01"))
)
let is_container_ship(vessel) = given(vessel.type) and vessel.type == "container_ship"

# The rule length is 96 % to 97 % of the waterline at the scantling draught. The default is the greater, which is safe.
# `aft_end` is the x at which that length starts. The moduli are those that the midship section keeps over 0.4 L.
# The neutral axis parts the depth in the inverse ratio of the two moduli, which gives the default `inertia`.
rule longitudinal_strength(
  loads: still_water_loads,
  deck_modulus: volume,
  keel_modulus: volume,
  scantling_draught: length,
  yield_stress: pressure = 235 MPa,
  length: length = 0.97 * waterline(loads.loading.vessel, scantling_draught).length,
  aft_end: length = waterline(loads.loading.vessel, scantling_draught).fore - length,
  breadth: length = breadth_at(loads.loading.vessel, aft_end + length / 2),
  depth: length = deck_height(loads.loading.vessel, aft_end + length / 2),
  block_coefficient: number = waterline(loads.loading.vessel, scantling_draught).volume / (length * breadth * scantling_draught),
  inertia: quantity("m^4") = depth * deck_modulus * keel_modulus / (deck_modulus + keel_modulus)
) {
  title = "Hull girder: wave bending and section modulus"
  source = "IACS UR S11 and S7"
  edition = "edition not known"
  basis = "one_source"
  prescribed = []
  applies = (
    not loads.damaged and not is_container_ship(loads.loading.vessel) and not has_feature(loads.loading.vessel, "common_structural_rules")
    and not has_feature(loads.loading.vessel, "high_speed_craft") and length >= 90 m
  )
  reason = (
    if loads.damaged then "it is for an intact ship; a flooded hold is judged by UR S17 or by the class rules"
    else if has_feature(loads.loading.vessel, "common_structural_rules") then "a ship under the Common Structural Rules is judged by those"
    else if has_feature(loads.loading.vessel, "high_speed_craft") then "a high-speed craft is judged by the class rules for such craft"
    else "it is for ships of 90 m and more, other than container ships; a container ship is judged by UR S11A, and a shorter ship by the class rules"
  )

  let metres = length / 1 m
  let block = max(block_coefficient, 0.6)
  let wave_coefficient = (
    if metres <= 300 then 10.75 - ((300 - metres) / 100)^1.5 else if metres <= 350 then 10.75 else 10.75 - ((metres - 350) / 150)^1.5
  )
  let hull_size = wave_coefficient * metres^2 * breadth / 1 m
  let wave_hogging = 0.19 kN*m * hull_size * block
  let wave_sagging = -0.11 kN*m * hull_size * (block + 0.7)
  let distribution = curve([aft_end + share * length for share in [0, 0.4, 0.65, 1]], [0, 1, 1, 0])

  let k = lookup(material_factors, yield_stress = yield_stress).k
  let allowed_stress = 175 MPa / k
  let hogging = peak(loads.bending + wave_hogging * distribution, aft_end + 0.3 * length, aft_end + 0.7 * length)
  let sagging = peak(-loads.bending - wave_sagging * distribution, aft_end + 0.3 * length, aft_end + 0.7 * length)
  let required_modulus = max(hogging, sagging) / allowed_stress
  let minimum_modulus = 1e-6 m^3 * hull_size * (block + 0.7) * k
  let minimum_inertia = 3e-8 m^4 * hull_size * metres * (block + 0.7)

  assume { when = true, message = "The deck and the keel are of one steel." }
  assume {
    when = not given(loads.loading.vessel.type)
    message = "The vessel has no `type`, and is taken to be no container ship, and not under the Common Structural Rules."
  }
  assume {
    when = may_be_under_common_rules(loads.loading.vessel, length) and (lists_its_features(loads.loading.vessel) or not is_of_their_time(loads.loading.vessel))
    message = "The ship is taken not to be under the Common Structural Rules, since her `features` do not name them."
  }
  reserve {
    code = "edition"
    when = may_be_under_common_rules(loads.loading.vessel, length) and not lists_its_features(loads.loading.vessel) and is_of_their_time(loads.loading.vessel)
    message = "A ship of this type and length that was contracted from 1 April 2006 is as a rule under the Common Structural Rules, and so outside S11."
    advice = "List the ship's `features` in her `particulars`, with \"common_structural_rules\" if she is under them."
    subject = loads.loading.vessel
  }
  reserve {
    code = "not_judged"
    when = true
    message = "S11 also asks for strength in shear, strength against buckling, and bending strength outside the midship 0.4 L. None of these is judged."
    advice = "Show them by a calculation of the structure."
    subject = loads.loading.vessel
  }
  reserve {
    code = "outside_range"
    when = length / breadth <= 5 or breadth / depth >= 2.5 or length >= 500 m or block_coefficient < 0.6
    message = "The formulas need special consideration where L/B ≤ 5, B/D ≥ 2.5, L ≥ 500 m or Cb < 0.6."
    advice = "Have the class society agree to the wave loads."
    subject = loads.loading.vessel
  }
  # Each has a little room, for rounding and for a faceted hull.
  reserve {
    code = "relaxed_figure"
    when = length < 0.955 * waterline(loads.loading.vessel, scantling_draught).length
    message = "The rule length is less than 96 % of the waterline at the scantling draught, which lowers the wave moments."
  }
  reserve {
    code = "relaxed_figure"
    when = length * breadth * scantling_draught * block < 0.97 * waterline(loads.loading.vessel, scantling_draught).volume
    message = "This length, breadth and block coefficient give less than the hull's volume at the scantling draught, which lowers the wave moments."
  }

  clause "inputs" {
    title = "The breadth is positive"
    require breadth > 0 m
  }

  clause "inputs.baseline" {
    title = "The baseline is at the keel, from which the scantling draught is taken"
    require has_baseline_at_keel(loads.loading.vessel, scantling_draught)
  }

  clause "inputs.draught" {
    title = "The loading floats no deeper than the scantling draught"
    require loads.equilibrium.draught <= 1.001 * scantling_draught
  }

  clause "S11.3.1" {
    title = "Section modulus at the deck and at the keel, for still-water and wave bending"
    require deck_modulus >= required_modulus
    require keel_modulus >= required_modulus
  }

  clause "S11.3.1.2" {
    title = "Least moment of inertia of the midship section"
    basis = "unconfirmed"
    require inertia >= minimum_inertia
  }

  clause "S7.1" {
    title = "Least section modulus"
    require min(deck_modulus, keel_modulus) >= minimum_modulus
  }

  plot {
    title = "Bending moments, with hogging positive", across = "x", up = "Moment"
    start = aft_end, end = aft_end + length
    trace { title = "Still water", curve = loads.bending }
    trace { title = "With the hogging wave", curve = loads.bending + wave_hogging * distribution }
    trace { title = "With the sagging wave", curve = loads.bending + wave_sagging * distribution }
    trace { title = "Allowed, hogging", level = allowed_stress * min(deck_modulus, keel_modulus), start = aft_end + 0.3 * length, end = aft_end + 0.7 * length }
    trace { title = "Allowed, sagging", level = -allowed_stress * min(deck_modulus, keel_modulus), start = aft_end + 0.3 * length, end = aft_end + 0.7 * length }
  }
}
