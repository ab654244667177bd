# The IMO Code for the Construction and Equipment of Mobile Offshore Drilling Units, chapter 3.
# Give each `windage` and the hull their shape coefficients: 0.5 for a cylinder, 1.0 for a hull or a deckhouse, 1.1 for
# clustered deckhouses, 1.25 for each face of a derrick, 1.3 for exposed beams under a deck and 1.5 for a crane.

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

let wind_lever(side, speed) = side.wind_lever(0.5 * 1.222 kg/m^3 * speed^2, height_coefficients)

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
  applies = stability.is_transverse and not stability.damaged
  reason = "it is for an intact unit"

  let least_ratio = if unit == "column_stabilised" then 1.3 else 1.4

  assume { when = true, message = "The wind speeds and height coefficients are those of the US rules, from one source, and the air's density is unconfirmed. No part shields another." }
  warn { when = count(stability.loading.vessel.windages) == 0, message = "The unit has no `windage`, so the wind meets only its hull." }
  warn { when = wind_speed < lookup(wind_speeds, condition = condition).speed, message = "This wind is less than the Code's for the condition." }

  clause "3.2.1" {
    title = "The critical axis is found: the analysis has axis = \"worst\""
    applies = unit != "surface"
    reason = "a ship-shaped unit heels about its length"
    require max(stability.sides.axis) >= 165 deg and count(stability.sides) >= 12
  }

  for side in stability.sides {
    let wind = wind_lever(side, wind_speed)
    let first = first_intercept(side, side.gz - wind)
    let second = second_intercept(side, side.gz - wind, first)
    let end = min(second, side.flooding_angle)
    # Sources differ on whether a column-stabilised unit stops at the second intercept, so the lesser ratio counts.
    let other_end = if unit == "column_stabilised" then min(side.flooding_angle, side.vanishing_angle) else end
    let area_ratio = if end > 0 deg then min([area(side.gz, 0 deg, limit) / area(wind, 0 deg, limit) for limit in [end, other_end]]) else 0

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
  applies = stability.is_transverse and stability.damaged
  reason = "the loading has no flooded space"

  let on_columns = unit == "column_stabilised"
  let is_windy = damage == "collision" or not on_columns

  assume { when = true, message = "The flooded spaces are taken to be those of the Code's extent of damage. No mooring helps the unit." }
  warn { when = count(stability.loading.vessel.windages) == 0, message = "The unit has no `windage`, so the wind meets only its hull." }
  warn { when = wind_speed < 25.8 m/s, message = "This wind is less than the Code's 25.8 m/s." }
  warn { when = unit == "self_elevating", message = "The Code also asks a self-elevating unit for a range of stability, which is not judged here." }

  clause "survival" {
    title = "The unit neither sinks nor capsizes"
    require stability.survives
  }

  clause "3.2.1" {
    title = "The critical axis is found: the analysis has axis = \"worst\""
    applies = unit != "surface"
    reason = "a ship-shaped unit heels about its length"
    require max(stability.sides.axis) >= 165 deg and count(stability.sides) >= 12
  }

  for side in stability.sides {
    let wind = wind_lever(side, if is_windy then wind_speed else 0 m/s)
    # A unit that leans into the wind is judged from upright, and as it lies at rest on its other side.
    let first = first_intercept(side, side.gz - wind)
    let end = max(first, min(second_intercept(side, side.gz - wind, first), side.flooding_angle))
    let balance = if side.gz(0 deg) > wind(0 deg) and given(side.heel_under(wind(0 deg))) then side.heel_under(wind(0 deg)) else first
    let heeled = side.at(balance)

    clause "3.4.1" {
      title = "The unit comes to rest with its openings above the water"
      require (if first < side.vanishing_angle then heeled.opening_height else -1 m) > 0 m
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
}
