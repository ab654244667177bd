# The IMO Code for the Construction and Equipment of Mobile Offshore Drilling Units, chapter 3.
# Give each `windage` and the hull their shape coefficients: 0.5 for a cylinder, 1.0 for a hull or a deckhouse, 1.1 for
# clustered deckhouses, 1.25 for each face of a derrick, 1.3 for exposed beams under a deck and 1.5 for a crane.

import "../parts/vessel_facts.mspec"

let height_coefficients = table {
  | up_to [m] | coefficient |
  | 15.3      | 1.00        |
  | 30.5      | 1.10        |
  | 46        | 1.20        |
  | 61        | 1.30        |
  | 76        | 1.37        |
  | 91.5      | 1.43        |
  | 106.5     | 1.48        |
  | 122       | 1.52        |
  | 137       | 1.56        |
  | 152.5     | 1.60        |
  | 167.5     | 1.63        |
  | 183       | 1.67        |
  | 198       | 1.70        |
  | 213.5     | 1.72        |
  | 228.5     | 1.75        |
  | 244       | 1.77        |
  | 256       | 1.79        |
  | 1000      | 1.80        |
}

let wind_speeds = table {
  | condition      | speed [m/s] |
  | "operating"    | 36          |
  | "severe_storm" | 51.5        |
  | "sheltered"    | 25.8        |
}

# Those of the US rules, 46 CFR 174.090. A space of any other use, or of none, has the figure of a void.
let least_permeability(space) = if not given(space.use) then 0.95 else if space.use == "stores" then 0.6 else if space.use == "machinery" then 0.85 else 0.95

let may_be_a_unit(stability) = may_be_one_of(stability.loading.vessel, ["pontoon", "other"])
let has_every_axis(stability) = stability.survives and max(stability.sides.axis) >= 165 deg and count(stability.sides) >= 12

let pressure_of(speed) = 0.5 * 1.222 kg/m^3 * speed^2

# A unit that finds no balance has its intercepts at the end of its curve, so that it fails.
let first_intercept(side, spare) = (
  if spare(0 deg) == side.gz(0 deg) then (if given(side.heel) then max(side.heel, 0 deg) else side.vanishing_angle)
  else if spare(0 deg) >= 0 m then 0 deg
  else if given(crossing(spare, 0 m, end = side.vanishing_angle, direction = "rising")) then crossing(spare, 0 m, direction = "rising")
  else side.vanishing_angle
)
let second_intercept(side, spare, first) = (
  if given(crossing(spare, 0 m, start = first, end = side.vanishing_angle, direction = "falling"))
  then crossing(spare, 0 m, start = first, direction = "falling")
  else side.vanishing_angle
)

rule intact(
  stability: stability,
  unit: one_of("surface", "self_elevating", "column_stabilised"),
  condition: one_of("operating", "severe_storm", "sheltered"),
  wind_speed: speed = lookup(wind_speeds, condition = condition).speed,
  allowed_list = 0.5 deg
) {
  title = "Intact stability of a mobile offshore unit"
  source = "IMO MODU Code"
  edition = "2009"
  basis = "confirmed"
  prescribed = ["wind_speed", "allowed_list"]
  applies = stability.is_transverse and not stability.damaged and may_be_a_unit(stability)
  reason = (
    if stability.damaged then "it is for an intact unit; a flooded loading is judged by `imo.modu_code.damaged`"
    else "it is for an offshore unit, whose `type` is \"other\" or \"pontoon\"; a ship is judged by `imo.is_code_2008`"
  )

  let least_ratio = if unit == "column_stabilised" then 1.3 else 1.4

  assume { when = true, message = "The wind speeds and height coefficients are those of the US rules, from one source, and the air's density is unconfirmed. No part shields another." }
  assume { when = condition == "sheltered", message = "The unit is taken to be restricted to sheltered water." }
  reserve { code = "relaxed_figure", when = wind_speed < lookup(wind_speeds, condition = condition).speed, message = "This wind is less than the Code's for the condition." }
  reserve { code = "relaxed_figure", when = allowed_list > 0.5 deg, message = "The Code asks for a positive righting moment from upright, and this list is more than a rounding." }
  reserve {
    code = "relaxed_figure"
    when = unit == "column_stabilised" and stability.upright.cwp > 0.9
    message = "The ratio of 1.3 is for a unit on columns, and this one floats on a whole waterplane."
    advice = "Give the `unit` as \"surface\" or \"self_elevating\"."
  }

  import "modu_code/every_unit.mspec"

  for side in stability.sides {
    let wind = side.wind_lever(pressure_of(wind_speed), height_coefficients)
    let first = first_intercept(side, side.gz - wind)
    let second = second_intercept(side, side.gz - wind, first)
    let end = min(second, side.flooding_angle)
    # Sources differ on whether a column-stabilised unit stops at the second intercept, so the lesser ratio counts.
    let other_end = if unit == "column_stabilised" then min(side.flooding_angle, side.vanishing_angle) else end
    let area_ratio = if end > 0 deg then min([area(side.gz, 0 deg, limit) / area(wind, 0 deg, limit) for limit in [end, other_end]]) else 0

    let is_wet_in_wind = first < end and given(side.at(first).opening_height) and side.at(first).opening_height <= 0 m
    reserve {
      code = "opening_under_water"
      when = is_wet_in_wind
      message = "A weathertight opening lies under water at the steady heel in this wind, where it cannot be trusted to stay tight."
      advice = "Raise the opening, or declare it as unprotected."
    }

    clause "3.3.1" {
      title = "Righting area over wind area, to the second intercept or the flooding angle"
      require area_ratio >= least_ratio
    }

    plot {
      title = "Righting and wind levers about the worst axis", across = "Heel", up = "Lever"
      when = side.axis == stability.worst_axis
      start = 0 deg, end = max(second, 30 deg) + 5 deg
      trace { title = "GZ", curve = side.gz }
      trace { title = "Wind", curve = wind }
      trace { title = "Righting area", curve = side.gz, level = 0 m, end = end }
      trace { title = "Wind area", curve = wind, level = 0 m, end = end }
    }
  }

  clause "3.3.1.3" {
    title = "The righting moment is positive from upright"
    require stability.gm > 0 m and given(stability.equilibrium) and max(stability.sides.heel) <= allowed_list
  }
}

# For a column-stabilised unit, "collision" is the damage of 3.4.3, and "flooding" the one compartment of 3.4.4.
rule damaged(
  stability: stability,
  unit: one_of("surface", "self_elevating", "column_stabilised"),
  damage: one_of("collision", "flooding") = "collision",
  wind_speed: speed = 25.8 m/s
) {
  title = "Damage stability of a mobile offshore unit"
  source = "IMO MODU Code"
  edition = "2009"
  basis = if unit == "column_stabilised" then "one_source" else "unconfirmed"
  prescribed = ["wind_speed"]
  applies = stability.is_transverse and stability.damaged and may_be_a_unit(stability)
  reason = (
    if not stability.damaged then "the loading has no flooded space"
    else "it is for an offshore unit, whose `type` is \"other\" or \"pontoon\"; a ship is judged by `imo.load_lines.damage`"
  )

  let on_columns = unit == "column_stabilised"
  let is_windy = damage == "collision" or not on_columns

  assume { when = true, message = "The flooded spaces are taken to be those of the Code's extent of damage. No mooring helps the unit." }
  reserve { code = "relaxed_figure", when = is_windy and wind_speed < 25.8 m/s, message = "This wind is less than the Code's 25.8 m/s." }
  for space in stability.flooded {
    reserve {
      code = "unusual_permeability"
      when = given(space.name) and space.permeability < least_permeability(space)
      message = "A flooded space has less than 0.6 for stores, 0.85 for machinery, or 0.95 for any other `use` or for none."
      subject = stability.loading.vessel
    }
  }

  import "modu_code/every_unit.mspec"

  for side in stability.sides {
    let wind = side.wind_lever(pressure_of(if is_windy then wind_speed else 0 m/s), height_coefficients)
    # A unit that leans into the wind is judged from upright, and as it lies at rest on its other side.
    let first = first_intercept(side, side.gz - wind)
    let end = max(first, min(second_intercept(side, side.gz - wind, first), side.flooding_angle))
    let balance = if side.gz(0 deg) > wind(0 deg) and given(side.heel_under(wind(0 deg))) then side.heel_under(wind(0 deg)) else first
    let heeled = side.at(balance)

    clause "3.4.1" {
      title = "The unit comes to rest with its openings above the water"
      require (if first < side.vanishing_angle then heeled.opening_height else -1 m) > 0 m
    }

    # In still air, and whatever openings go under.
    clause "3.4.2" {
      title = "Range of stability: 7° and one and a half times the heel, and at least 10°"
      applies = unit == "self_elevating"
      reason = "it is for a self-elevating unit"
      let heel = if given(side.heel) then side.heel else side.vanishing_angle
      require side.vanishing_angle - heel >= max(10 deg, 7 deg + 1.5 * heel)
    }

    clause "3.4.3" {
      title = "Inclination, range, reserve of moment and height of unprotected openings, in wind"
      applies = on_columns and is_windy
      reason = "it is for a column-stabilised unit after a collision"
      require heeled.inclination <= 17 deg
      require end - balance >= 7 deg
      require peak(side.gz - 2 * wind, first, end) >= 0 m
      require (if given(heeled.opening_height) and not given(heeled.unprotected_height) then 4 m else heeled.unprotected_height) >= 4 m
    }

    clause "3.4.4" {
      title = "Inclination and range, with one compartment flooded"
      applies = on_columns and not is_windy
      reason = "it is for a column-stabilised unit with one compartment flooded"
      require heeled.inclination <= 25 deg
      require end - balance >= 7 deg
    }
  }

  clause "survival" {
    title = "The unit neither sinks nor capsizes"
    require stability.survives
  }
}
