# NORDFORSK (1987), Assessment of Ship Performance in a Seaway. Every limit is a root mean square, or a chance for each wave.
# The figures are from third-party accounts, and none has been checked against the original.
# The lengths at which a reservation is raised are mspec's own.

let falling_with(length, short, long, longest) = interpolate([100 m, longest], [short, long], length, outside = "hold")

let ship_limits = table {
  | ship               | bridge_vertical | bridge_lateral | roll [deg] |
  | "merchant"         | 0.15            | 0.12           | 6          |
  | "naval"            | 0.20            | 0.10           | 4          |
  | "fast_small_craft" | 0.275           | 0.10           | 4          |
}

let activity_limits = table {
  | activity             | vertical | lateral | roll [deg] |
  | "light_manual_work"  | 0.20     | 0.10    | 6          |
  | "heavy_manual_work"  | 0.15     | 0.07    | 4          |
  | "intellectual_work"  | 0.10     | 0.05    | 3          |
  | "transit_passengers" | 0.05     | 0.04    | 2.5        |
  | "cruise_liner"       | 0.02     | 0.03    | 2          |
}

let cargo_ships = [
  "bulk_carrier", "tanker", "container_ship", "general_cargo", "gas_carrier", "lng_carrier", "reefer", "combination_carrier",
  "vehicle_carrier", "ro_ro_cargo"
]

# The motions are those of a vessel at rest, which says too little of one that is free to go ahead.
let goes_ahead(motions, vessel) = not given(motions.mooring) and (
  count(vessel.main_engines) > 0 or (given(vessel.reference_speed) and vessel.reference_speed > 0 kn)
)

# `bow` is on deck at the fore perpendicular, and `keel` is where the forefoot would slam.
rule seakeeping(
  motions: motions,
  ship: one_of("merchant", "naval", "fast_small_craft"),
  bow: point = none,
  bridge: point = none,
  keel: point = none,
  length: length = motions.loading.vessel.fore_perpendicular - motions.loading.vessel.aft_perpendicular,
  bow_acceleration: acceleration = gravity * (
    if ship == "merchant" then falling_with(length, 0.275, 0.05, 330 m) else if ship == "naval" then 0.275 else 0.65
  ),
  slamming: number = if ship == "merchant" then falling_with(length, 0.03, 0.01, 300 m) else 0.03
) {
  title = "General operability limits for ships"
  source = "NORDFORSK, Assessment of Ship Performance in a Seaway"
  edition = "1987"
  basis = "one_source"
  prescribed = ["bow_acceleration", "slamming"]

  let vessel = motions.loading.vessel
  let hull_length = vessel.fore_perpendicular - vessel.aft_perpendicular
  let is_under_way = goes_ahead(motions, vessel)
  let limits = lookup(ship_limits, ship = ship)
  # Sources disagree on how a merchant ship's limits fall with its length. These are the stricter figures.
  let graded = if ship == "merchant" then "unconfirmed" else "one_source"

  assume { when = true, message = "The vessel is at rest. Speed into head seas would raise its accelerations, slamming and wetness." }
  reserve {
    code = "not_judged"
    when = is_under_way or ship == "fast_small_craft"
    message = "The limits hold under way too, and these motions are those at rest."
    advice = "Show the motions at speed by other means, or accept this for a ship that works at rest."
    subject = vessel
  }
  reserve {
    code = "outside_range"
    when = ship == "fast_small_craft" and given(hull_length) and hull_length > 35 m
    message = "The limits for fast small craft are the most lenient, and are not meant for a vessel of this length."
    advice = "Judge it as a merchant or a naval `ship`."
  }
  reserve {
    code = "relaxed_figure"
    when = ship == "merchant" and given(hull_length) and hull_length > 100 m and length < 0.85 * hull_length
    message = "`length` is well short of the vessel's, and a shorter ship has more lenient limits."
    advice = "Leave `length` out, or give the length between perpendiculars."
  }
  reserve {
    code = "outside_range"
    when = given(bow) and given(hull_length) and bow.at.x < vessel.fore_perpendicular - 0.1 * hull_length
    message = "`bow` lies well aft of the fore perpendicular, for which the limits on acceleration and wetness are set."
    advice = "Give a point on deck at the fore perpendicular."
  }
  reserve {
    code = "outside_range"
    when = given(keel) and given(hull_length) and keel.at.x < vessel.fore_perpendicular - 0.25 * hull_length
    message = "`keel` lies well aft of the forefoot, for which the limit on slamming is set."
    advice = "Give a point on the keel in the forward quarter of the length."
  }

  clause "1" {
    title = "Vertical acceleration at the fore perpendicular"
    basis = graded
    require motions.point(bow).vertical_acceleration <= bow_acceleration
  }
  clause "2" {
    title = "Vertical acceleration on the bridge"
    require motions.point(bridge).vertical_acceleration <= limits.bridge_vertical * gravity
  }
  clause "3" {
    title = "Lateral acceleration on the bridge"
    require motions.point(bridge).lateral_acceleration <= limits.bridge_lateral * gravity
  }
  clause "4" {
    title = "Roll"
    require motions.rms("roll") <= limits.roll
  }
  clause "5" {
    title = "Probability of slamming"
    basis = graded
    require motions.point(keel).slamming <= slamming
  }
  clause "6" {
    title = "Probability of deck wetness"
    require motions.point(bow).deck_wetness <= 0.05
  }
  clause "inputs" {
    title = "A cargo ship is judged as a merchant ship"
    applies = given(vessel.type) and vessel.type in cargo_ships
    reason = "The vessel's `type` is not that of a cargo ship."
    require ship == "merchant"
  }
}

rule comfort(
  motions: motions,
  at: point,
  activity: one_of("light_manual_work", "heavy_manual_work", "intellectual_work", "transit_passengers", "cruise_liner"),
  vertical: acceleration = lookup(activity_limits, activity = activity).vertical * gravity,
  lateral: acceleration = lookup(activity_limits, activity = activity).lateral * gravity,
  roll: angle = lookup(activity_limits, activity = activity).roll
) {
  title = "Limits for work and comfort on board"
  source = "NORDFORSK, Assessment of Ship Performance in a Seaway"
  edition = "1987"
  basis = "unconfirmed"
  prescribed = ["vertical", "lateral", "roll"]

  let vessel = motions.loading.vessel
  let is_under_way = goes_ahead(motions, vessel)

  assume { when = true, message = "The vessel is at rest. Speed into head seas would raise its accelerations." }
  reserve {
    code = "not_judged"
    when = is_under_way
    message = "The limits hold under way too, and these motions are those at rest."
    advice = "Show the motions at speed by other means, or accept this for a ship that works at rest."
    subject = vessel
  }

  clause "1" {
    title = "Vertical acceleration"
    require motions.point(at).vertical_acceleration <= vertical
  }
  clause "2" {
    title = "Lateral acceleration"
    require motions.point(at).lateral_acceleration <= lateral
  }
  clause "3" {
    title = "Roll"
    require motions.rms("roll") <= roll
  }
}
