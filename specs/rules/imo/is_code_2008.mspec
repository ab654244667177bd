# The IMO International Code on Intact Stability, 2008.

import "../parts/vessel_facts.mspec"

let is_intact_and_not_fast(stability) = not stability.damaged and not has_feature(stability.loading.vessel, "high_speed_craft")

rule general(stability: stability) {
  title = "General intact stability criteria"
  source = "IMO 2008 IS Code, Part A"
  edition = "MSC.267(85)"
  basis = "confirmed"
  prescribed = []
  applies = stability.is_transverse and is_intact_and_not_fast(stability)
  reason = (
    if stability.damaged then "it is for an intact ship; a flooded loading is judged by a damage rule, such as `imo.load_lines.damage`"
    else "a high-speed craft is under the HSC Code"
  )

  import "is_code_2008/edition.mspec"

  clause "2.2.1a" {
    title = "Area under the GZ curve up to 30°"
    for side in stability.sides {
      require area(side.gz, 0 deg, 30 deg) >= 0.055 m*rad
    }
  }

  clause "2.2.1b" {
    title = "Area under the GZ curve up to 40° or the flooding angle"
    for side in stability.sides {
      let upper = min(40 deg, side.flooding_angle)
      require area(side.gz, 0 deg, upper) >= 0.09 m*rad
    }
  }

  clause "2.2.1c" {
    title = "Area under the GZ curve from 30° to 40° or the flooding angle"
    for side in stability.sides {
      # A vessel that floods before 30° has no area here, and fails.
      let upper = min(40 deg, side.flooding_angle)
      require area(side.gz, 30 deg, upper) >= 0.03 m*rad
    }
  }

  clause "2.2.2" {
    title = "Righting lever at a heel of 30° or more"
    for side in stability.sides {
      # A peak before 30° does not count, and nor does a lever that the vessel has only once it has flooded or capsized.
      let upper = max(30 deg, min(side.flooding_angle, side.vanishing_angle))
      require peak(side.gz, 30 deg, upper) >= 0.2 m
    }
  }

  clause "2.2.3" {
    title = "Heel at which the righting lever is largest"
    for side in stability.sides {
      # A second, higher hump counts only if the vessel reaches it before it floods.
      let upper = min(max(30 deg, side.flooding_angle), side.vanishing_angle)
      let peak_before_flooding = peak_position(side.gz, 0 deg, upper)
      let peak_angle = if peak_before_flooding < upper then peak_before_flooding else side.angle_of_max_gz
      require peak_angle >= 25 deg
    }
  }

  clause "2.2.4" {
    title = "Initial metacentric height"
    require stability.gm >= 0.15 m
  }
}

# Tables 2.3.4-1 to 2.3.4-4. Their end values hold beyond their ends.
let factor_x1(breadth_ratio) = interpolate(
  [2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5],
  [1.00, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.82, 0.80],
  breadth_ratio, outside = "hold"
)
let factor_x2(block) = interpolate([0.45, 0.50, 0.55, 0.60, 0.65, 0.70], [0.75, 0.82, 0.89, 0.95, 0.97, 1.00], block, outside = "hold")
let factor_k(keel_share) = interpolate(
  [0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0] %, [1.00, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70], keel_share, outside = "hold"
)
let factor_s(period) = interpolate(
  [6, 7, 8, 12, 14, 16, 18, 20] s, [0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035], period, outside = "hold"
)

let midships(vessel) = (vessel.aft_perpendicular + vessel.fore_perpendicular) / 2
# The formulas take the draught and KG from the keel.
let is_measured_from_keel(stability) = has_baseline_at_keel(stability.loading.vessel, stability.upright.draught)
let hull_length(stability) = max(stability.loading.vessel.fore_perpendicular - stability.loading.vessel.aft_perpendicular, stability.upright.lwl)
let hull_breadth(stability) = max(breadth_at(stability.loading.vessel, midships(stability.loading.vessel)), stability.upright.bwl)
let weight_of(stability) = 9.81 m/s^2 * stability.upright.displacement

# A vessel that finds no balance under the lever counts as lying on its side, so that it fails.
let heel_under(side, lever) = if given(side.heel_under(lever)) then side.heel_under(lever) else 90 deg

# `bilge_keel_area` is that of both bilge keels and any bar keel.
rule weather(
  stability: stability,
  wind_pressure: pressure = 504 Pa,
  bilge: one_of("round", "sharp") = "round",
  bilge_keel_area: area = 0 m^2,
  breadth: length = breadth_at(stability.loading.vessel, midships(stability.loading.vessel)),
  greatest_heel = 16 deg
) {
  title = "Severe wind and rolling"
  source = "IMO 2008 IS Code, Part A"
  edition = "MSC.267(85)"
  basis = "confirmed"
  prescribed = ["wind_pressure", "greatest_heel"]
  applies = stability.is_transverse and not stability.damaged
  reason = "it is for an intact ship; a flooded loading is judged by a damage rule, such as `imo.load_lines.damage`"

  import "is_code_2008/edition.mspec"

  let afloat = stability.upright
  let draught = afloat.draught
  let roll_constant = 0.373 + 0.023 * breadth / draught - 0.043 * afloat.lwl / 100 m
  let roll_period = 2 s * roll_constant * breadth / 1 m / sqrt(stability.gm / 1 m)
  let x1 = factor_x1(breadth / draught)
  let x2 = factor_x2(afloat.volume / (afloat.lwl * breadth * draught))
  let k = if bilge == "sharp" then 0.7 else factor_k(bilge_keel_area / (afloat.lwl * breadth))
  let r = 0.73 + 0.6 * (afloat.kg - draught) / draught
  let s = factor_s(roll_period)
  let roll_angle = 109 deg * k * x1 * x2 * sqrt(r * s)

  figures {
    title = "Roll to windward"
    figure { title = "Period of roll, T", value = roll_period }
    figure { title = "X1", value = x1 }
    figure { title = "X2", value = x2 }
    figure { title = "k", value = k }
    figure { title = "r", value = r }
    figure { title = "s", value = s }
    figure { title = "Angle of roll", value = roll_angle }
  }
  grid {
    title = "Wind"
    column { title = "Side", values = stability.sides.name }
    column { title = "Steady lever", values = steady_lever }
    column { title = "Gust lever", values = gust_lever }
    column { title = "Steady heel", values = steady_heel }
    column { title = "Area a", values = area_a }
    column { title = "Area b", values = area_b }
  }

  # Outside its range the formula still stands, and a model test may take its place. That is a doubt only where a
  # quarter more roll would fail the ship, which is all the relief that X1 gives to a broad hull.
  let hangs_on_the_roll = stability.gm > 0 m and any(fails_with_more_roll)
  warn {
    when = not hangs_on_the_roll and (
      breadth / draught >= 3.5 or afloat.kg / draught - 1 < -0.3 or afloat.kg / draught - 1 > 0.5 or roll_period >= 20 s
    )
    message = "The roll formula is for B/d below 3.5, KG/d − 1 from −0.3 to 0.5, and a period below 20 s. Outside that, model tests may be needed."
  }
  reserve {
    code = "outside_range"
    when = hangs_on_the_roll and (
      breadth / draught >= 3.5 or afloat.kg / draught - 1 < -0.3 or afloat.kg / draught - 1 > 0.5 or roll_period >= 20 s
    )
    message = "The roll formula is for B/d below 3.5, KG/d − 1 from −0.3 to 0.5, and a period below 20 s. This ship is outside that, and would fail with a quarter more roll."
  }
  reserve { code = "relaxed_figure", when = wind_pressure < 504 Pa, message = "A pressure below 504 Pa is for restricted service, and needs the Administration's approval." }
  reserve { code = "relaxed_figure", when = greatest_heel > 16 deg, message = "The Code's limit on the steady heel is 16°." }
  reserve {
    code = "relaxed_figure"
    when = breadth > 1.02 * hull_breadth(stability)
    message = "The check is given a greater breadth than the hull has, which lessens the roll."
    advice = "Leave `breadth` out."
  }

  clause "inputs" {
    title = "There is a wind"
    require wind_pressure > 0 Pa
  }

  clause "inputs.baseline" {
    title = "The baseline is at the keel, from which the formulas take the draught and KG"
    require is_measured_from_keel(stability)
  }

  clause "inputs.gm" {
    title = "GM is positive, so that there is a period of roll"
    require stability.gm > 0 m
  }

  for side in stability.sides {
    let steady_lever = wind_pressure * side.windage_area * (side.windage_height + side.underwater_depth) / weight_of(stability)
    let gust_lever = 1.5 * steady_lever
    let steady_heel = heel_under(side, steady_lever)
    let windward_heel = steady_heel - roll_angle
    let gust_heel = heel_under(side, gust_lever)
    let second_crossing = crossing(side.gz, gust_lever, start = gust_heel, direction = "falling")
    let end_heel = max(gust_heel, min(50 deg, side.flooding_angle, if given(second_crossing) then second_crossing else side.vanishing_angle))
    let area_a = gust_lever * (gust_heel - windward_heel) - area(side.gz, windward_heel, gust_heel)
    let area_b = area(side.gz, gust_heel, end_heel) - gust_lever * (end_heel - gust_heel)
    let farther_heel = steady_heel - 1.25 * roll_angle
    let fails_with_more_roll = (
      area_b < gust_lever * (gust_heel - farther_heel) - area(side.gz, farther_heel, gust_heel)
      or (side.gz(farther_heel) >= 0 m and farther_heel < heel_under(side, 0 m))
    )

    clause "2.3.1.2" {
      title = "Heel in the steady wind: 16°, or 80 % of the angle at which the deck edge immerses"
      basis = "unconfirmed"
      require steady_heel <= min(greatest_heel, 0.8 * side.deck_edge_angle)
    }

    # Past its windward range the lever changes sign, and would make area a seem smaller.
    clause "2.3.1.3" {
      title = "The roll to windward does not capsize the ship"
      require side.gz(windward_heel) < 0 m or windward_heel >= heel_under(side, 0 m)
    }

    clause "2.3.1.4" {
      title = "Area b is no less than area a"
      require area_b >= area_a
    }

    plot {
      title = "The weather criterion", across = "Heel", up = "Lever"
      when = side.axis == stability.worst_axis
      start = windward_heel - 3 deg, end = max(end_heel, 50 deg) + 10 deg
      trace { title = "GZ", curve = side.gz }
      trace { title = "Gust lever", level = gust_lever }
      trace { title = "Steady lever", level = steady_lever }
      trace { title = "Steady heel", at = steady_heel }
      trace { title = "Area a", curve = side.gz, level = gust_lever, start = windward_heel, end = gust_heel }
      trace { title = "Area b", curve = side.gz, level = gust_lever, start = gust_heel, end = end_heel }
    }
  }
}

# Give `crowding_moment`, or `passengers` and `crowd_offset`: how far their centre moves as they crowd to one side.
rule passenger(
  stability: stability,
  passengers: number = none,
  crowd_offset: length = none,
  passenger_mass: mass = 75 kg,
  crowding_moment: quantity("kN*m") = passengers * passenger_mass * 9.81 m/s^2 * crowd_offset,
  service_speed: speed = stability.loading.vessel.reference_speed,
  turning_coefficient = 0.2
) {
  title = "Passenger ships: crowding and turning"
  source = "IMO 2008 IS Code, Part A"
  edition = "MSC.267(85)"
  basis = "confirmed"
  prescribed = ["passenger_mass", "turning_coefficient"]
  applies = (
    stability.is_transverse and is_intact_and_not_fast(stability)
    and may_be_one_of(stability.loading.vessel, ["passenger_ship", "cruise_ship", "ro_ro_passenger", "other"])
  )
  reason = "it is for an intact passenger ship; a cargo ship has only the general and the weather criteria, and a high-speed craft the HSC Code"

  import "is_code_2008/edition.mspec"
  import "is_code_2008/with_weather.mspec"

  let afloat = stability.upright
  let crowding_lever = abs(crowding_moment) / weight_of(stability)
  # A low centre of gravity heels the ship into the turn, which is no safer.
  let turning_moment = turning_coefficient * service_speed^2 / afloat.lwl * afloat.displacement * abs(afloat.kg - afloat.draught / 2)
  let turning_moment_at(speed) = turning_coefficient * speed^2 / afloat.lwl * afloat.displacement * abs(afloat.kg - afloat.draught / 2)
  let turning_lever = turning_moment / weight_of(stability)

  assume { when = true, message = "The passengers' weight is taken to be in the loading. The general and the weather criteria apply as well." }
  assume { when = not given(stability.loading.vessel.type), message = "The vessel has no `type`, and is taken to be a passenger ship." }
  reserve {
    code = "not_judged"
    when = true
    message = "The general criteria apply to a passenger ship as well, and no check judges this loading by them."
    advice = "Add a check of `imo.is_code_2008.general`."
    subject = stability.loading
    covered_by = ["imo.is_code_2008.general"]
  }
  reserve { code = "relaxed_figure", when = passenger_mass < 75 kg, message = "The Code takes a passenger to weigh at least 75 kg." }
  reserve { code = "relaxed_figure", when = turning_coefficient < 0.2, message = "The Code's coefficient of the turning moment is 0.2." }
  reserve { code = "left_out", when = crowding_moment == 0 kN*m, message = "No passengers crowd to one side.", advice = "Give their number and how far they move." }
  reserve {
    code = "relaxed_figure"
    when = given(stability.loading.vessel.reference_speed) and service_speed < stability.loading.vessel.reference_speed and any(
      [
        heel_under(side, turning_moment_at(stability.loading.vessel.reference_speed) / weight_of(stability)) > 10 deg
        for side in stability.sides
      ]
    )
    message = "The turn is made at less than the vessel's `reference_speed`, at which it would heel too far."
    advice = "Leave `service_speed` out, or mend the vessel's speed."
  }
  reserve { code = "left_out", when = service_speed == 0 kn, message = "The turn is made at no speed.", advice = "Give the ship's `service_speed`." }
  reserve {
    code = "outside_range"
    when = service_speed > 0.5 * sqrt(gravity * afloat.lwl)
    message = "The turning formula is for displacement ships, and this Froude number is above 0.5."
  }

  clause "inputs" {
    title = "The baseline is at the keel"
    require is_measured_from_keel(stability)
  }

  clause "3.1.1" {
    title = "Heel as the passengers crowd to one side"
    for side in stability.sides {
      require heel_under(side, crowding_lever) <= 10 deg
    }
  }

  clause "3.1.2" {
    title = "Heel in a turn"
    basis = "unconfirmed"
    for side in stability.sides {
      require heel_under(side, turning_lever) <= 10 deg
    }
  }
}

let is_propelled(vessel) = count(vessel.main_engines) > 0 or count(vessel.shaft_motors) > 0 or given(vessel.propulsion_type)
let carries_more_than_deck_cargo(vessel) = (
  count([tank for tank in vessel.tanks if given(tank.use) and tank.use == "cargo"]) > 0
  or count([space for space in vessel.compartments if given(space.use) and space.use in ["accommodation", "dry_cargo", "ro_ro", "cargo_liquid"]]) > 0
)
let is_a_ship(vessel) = is_propelled(vessel) or carries_more_than_deck_cargo(vessel) or not may_be_one_of(vessel, ["pontoon", "other"])
let pontoon_range(length) = interpolate([100, 150] m, [20, 15] deg, length, outside = "hold")

rule pontoon(
  stability: stability,
  wind_pressure: pressure = 540 Pa,
  length: length = stability.loading.vessel.fore_perpendicular - stability.loading.vessel.aft_perpendicular,
  breadth: length = breadth_at(stability.loading.vessel, midships(stability.loading.vessel)),
  depth: length = deck_height(stability.loading.vessel, midships(stability.loading.vessel)) - keel_height(stability.loading.vessel),
  block_coefficient: number = (
    stability.upright.volume / (stability.upright.lwl * stability.upright.bwl * (stability.upright.draught - keel_height(stability.loading.vessel)))
  ),
  least_range: angle = pontoon_range(length)
) {
  title = "Pontoons"
  source = "IMO 2008 IS Code, Part B"
  edition = "MSC.267(85)"
  basis = "one_source"
  prescribed = ["wind_pressure", "least_range"]
  applies = stability.is_transverse and not stability.damaged and not is_a_ship(stability.loading.vessel) and block_coefficient >= 0.9 and breadth / depth > 3
  reason = (
    if stability.damaged then "it is for an intact pontoon; a flooded loading is judged by a damage rule, such as `imo.load_lines.damage`"
    else if is_a_ship(stability.loading.vessel)
    then "it is for a pontoon with no engine, no crew and only deck cargo, and this vessel's type, machinery or spaces are a ship's; use `imo.is_code_2008.general` and `weather`"
    else "it is for an intact pontoon, with a block coefficient of 0.9 or more and a breadth of more than three depths; use `imo.is_code_2008.general` and `weather`"
  )

  import "is_code_2008/edition.mspec"

  assume { when = true, message = "The pontoon is taken to be unmanned and unpropelled, with only small gasketed manholes. Its deck cargo gives no buoyancy." }
  warn { when = length > 100 m, message = "The lesser range that a pontoon of over 100 m may have is unconfirmed." }
  reserve { code = "relaxed_figure", when = wind_pressure < 540 Pa, message = "The Code's pressure is 540 Pa." }
  reserve { code = "relaxed_figure", when = least_range < pontoon_range(length), message = "The Code's range is 20° up to a length of 100 m, and 15° from 150 m." }
  reserve {
    code = "relaxed_figure"
    when = length > max(100 m, 1.02 * hull_length(stability)) or breadth > 1.02 * hull_breadth(stability)
    message = "The check is given a greater length or breadth than the hull has."
    advice = "Leave that input out."
  }

  for side in stability.sides {
    let wind_lever = abs(wind_pressure) * side.windage_area * (side.windage_height + max(stability.upright.draught / 2, side.underwater_depth)) / weight_of(stability)
    let wind_heel = heel_under(side, wind_lever)
    # Measured up the side, as the upright freeboard is.
    let freeboard_left = side.at(min(wind_heel, 80 deg)).freeboard / cos(min(wind_heel, 80 deg))
    # An unprotected opening ends the curve.
    let range_end = min(side.vanishing_angle, side.flooding_angle)

    clause "2.2.4.1" {
      title = "Area under the GZ curve up to its peak"
      basis = "confirmed"
      require area(side.gz, 0 deg, min(side.angle_of_max_gz, range_end)) >= 0.08 m*rad
    }

    clause "2.2.4.2" {
      title = "The wind leaves half of the freeboard"
      require freeboard_left >= max(stability.upright.freeboard, 0 m) / 2
    }

    clause "2.2.4.3" {
      title = "Range of stability"
      require range_end - max(heel_under(side, 0 m), 0 deg) >= least_range
    }
  }
}

# In place of the general criteria, where the hull's form makes those impracticable.
rule supply_vessel(
  stability: stability,
  length: length = stability.loading.vessel.fore_perpendicular - stability.loading.vessel.aft_perpendicular,
  stern_freeboard: length = (
    deck_height(stability.loading.vessel, stability.loading.vessel.aft_perpendicular) - stability.equilibrium.draught_aft
    - breadth_at(stability.loading.vessel, stability.loading.vessel.aft_perpendicular) / 2 * abs(tan(stability.equilibrium.heel))
  )
) {
  title = "Offshore supply vessels"
  source = "IMO 2008 IS Code, Part B"
  edition = "MSC.267(85)"
  basis = "unconfirmed"
  prescribed = []
  applies = (
    stability.is_transverse and is_intact_and_not_fast(stability) and length >= 24 m and length <= 100 m
    and may_be_one_of(stability.loading.vessel, ["supply_vessel", "other"])
  )
  reason = "it is for an intact supply vessel of 24 m to 100 m that is no high-speed craft; another ship is judged by `imo.is_code_2008.general`"

  import "is_code_2008/edition.mspec"
  import "is_code_2008/with_weather.mspec"

  assume { when = not given(stability.loading.vessel.type), message = "The vessel has no `type`, and is taken to be a supply vessel." }
  assume { when = true, message = "The weather criterion applies as well." }
  warn { when = stability.angle_of_max_gz < 15 deg, message = "The area formula is for a peak at 15° or more, so it is taken at 15°." }

  for side in stability.sides {
    # A peak that lies past the flooding angle does not count.
    let range_end = min(side.flooding_angle, side.vanishing_angle)
    let peak_angle = peak_position(side.gz, 0 deg, range_end)
    let area_end = min(max(peak_angle, 15 deg), 30 deg)

    clause "2.4.5.2.1" {
      title = "Area under the GZ curve up to its peak, between 15° and 30°"
      require area(side.gz, 0 deg, min(area_end, range_end)) >= 0.055 m*rad + 0.001 m*rad * (30 deg - area_end) / 1 deg
    }

    clause "2.4.5.2.2" {
      title = "Area from 30° to 40° or the flooding angle"
      require area(side.gz, 30 deg, min(40 deg, side.flooding_angle)) >= 0.03 m*rad
    }

    clause "2.4.5.2.3" {
      title = "Righting lever at a heel of 30° or more"
      require peak(side.gz, 30 deg, max(30 deg, range_end)) >= 0.2 m
    }

    clause "2.4.5.2.4" {
      title = "Heel at which the righting lever is largest"
      require peak_angle >= 15 deg
    }
  }

  clause "2.4.5.2.5" {
    title = "Initial metacentric height"
    require stability.gm >= 0.15 m
  }

  clause "2.4.4.2" {
    title = "Freeboard at the stern"
    require stern_freeboard >= 0.005 * length
  }
}
