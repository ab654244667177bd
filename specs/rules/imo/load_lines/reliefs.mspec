# Part of the rule `freeboard`: the conditions that regulation 27 sets for any freeboard but the ordinary type B.

let is_reduced = ship_type in ["B-60", "B-100"]

clause "27" {
  title = "A reduced freeboard needs a length over 100 m and no portable covers; type A, no portable covers"
  applies = ship_type != "B" or barge == "unmanned_gasketed"
  reason = "the ship has the ordinary type B freeboard"
  require not portable_hatch_covers and (not is_reduced or length > 100 m)
}

clause "27(2)" {
  title = "Type A is only for a ship that carries nothing but liquids in bulk"
  applies = is_type_a
  reason = "the ship is of type B"
  assume { when = not given(vessel.type) or is_of_type(vessel, ["pontoon", "other"]), message = "The vessel's `type` does not say so, but it is taken to carry only liquids in bulk." }
  assume { when = true, message = "The deck is taken to have only small, gasketed openings to the cargo, and to carry no cargo itself." }
  require not given(vessel.type) or is_of_type(vessel, liquid_carriers) or is_of_type(vessel, ["pontoon", "other"])
  require count([space for space in vessel.compartments if is_used_for(space, ["dry_cargo", "ro_ro"])]) == 0
}

clause "27(14)" {
  title = "A barge's reliefs are only for an unmanned ship with no means of propulsion"
  applies = barge != "no"
  reason = "none is claimed"
  assume { when = true, message = "The vessel is taken to have no crew, and no propulsion that the spec does not declare." }
  reserve {
    code = "left_out"
    when = given(vessel.type) and not is_of_type(vessel, ["pontoon", "other"]) and count(vessel.main_engines) == 0
    message = "A barge's reliefs are claimed for a type of ship that usually has an engine, and none is declared."
    advice = "Give a barge the `type` pontoon, or leave `barge` out."
  }
  require count(vessel.main_engines) + count(vessel.shaft_motors) == 0 and not given(vessel.propulsion_type)
  require not is_of_type(vessel, ["passenger_ship", "ro_ro_passenger", "cruise_ship"])
}

# Regulations 27(3) and 27(8)(d). A type A ship need not survive flooding if it has the freeboard of type B.
let type_b_freeboard = deck_line_correction + recess_correction + max(
  table_b * block_factor + depth_correction + sheer_correction - (if has_forecastle then full_deduction * deduction_share else 0 mm),
  least_allowed
)
let must_survive_flooding = is_reduced or (is_type_a and length > 150 m and summer_freeboard < type_b_freeboard)

# A case that is not the regulation's shows nothing either way. The summer load line is met within 0.25 %, and an even keel within 0.5 % of the length.
let is_the_regulations(case) = (
  if case.loading.vessel != vessel then missing("this damage case is of another vessel")
  else if not case.damaged then missing("this damage case has no flooded space: give its loading `flooded`")
  else if before_flooding(case.loading, midships_x).draught < 0.9975 * draught then missing("before flooding, this case floats above the summer load line: load it to that, as regulation 27(11) asks")
  else if abs(before_flooding(case.loading, midships_x).trim) > 0.005 * length then missing("before flooding, this case is trimmed: put it on an even keel, as regulation 27(11) asks")
  else case.is_transverse
)
let cover(sparing) = damage_cover(
  vessel, damage_cases.loading, (midships_x - length / 2, midships_x + length / 2), draught, sparing, inboard = min(breadth / 5, 11.5 m), depth = least_depth
)

clause "27(11)" {
  title = "The damage cases are of this ship, loaded to its summer load line on an even keel"
  applies = must_survive_flooding
  reason = "this freeboard does not depend on surviving flooding"
  assume { when = true, message = "Each case is taken to have the centre of gravity of regulation 27(11)(b). A lesser damage, or one on the other side, is taken to be no worse." }
  require count(damage_cases) > 0 or missing("this freeboard holds only if the ship survives flooding: give `damage_cases`, a `stability` analysis for each damage of regulation 27(12)")
  for case in damage_cases { require is_the_regulations(case) }
}

clause "27(13)" {
  title = "Survival of each damage case"
  applies = must_survive_flooding and count(damage_cases) > 0
  reason = "no damage case is judged"
  assume { when = true, message = "No pipe or duct is taken to spread the flooding, and its intermediate stages to be no worse than the last: 27(13)(b) and (f)." }

  # The machinery space is flooded only in a ship of over 150 m, and its bulkheads are never damaged.
  let unflooded_length = cover(if length > 150 m then "nothing" else "machinery").unflooded_length
  let partly_flooded_length = cover(if length > 150 m then "nothing" else "machinery").partly_flooded_length
  let intact_bulkheads = cover("machinery").intact_bulkheads
  reserve {
    code = "not_judged"
    when = unflooded_length > 0.02 * length
    message = "Regulation 27(12) damages the ship anywhere along its length, and no damage case floods some of the summer waterline."
    advice = "Add a case for each compartment. Up to 150 m, one whose `use` is machinery needs none."
  }
  reserve {
    code = "not_judged"
    when = partly_flooded_length > 0 m
    message = "The damage of regulation 27(12) reaches B/5 inboard, or 11.5 m if that is less, from the baseline upwards. Along some of the length, no case floods all of that."
    advice = "Add cases that flood every space within that reach together: wing tanks, the double bottom and the hold."
  }
  reserve {
    code = "not_judged"
    when = ship_type == "B-100" and intact_bulkheads > 0
    message = "Regulation 27(10) damages each transverse bulkhead, and no damage case floods both sides of some to its full extent."
    advice = "Add a case for each pair of neighbouring compartments, other than those with the machinery space."
  }

  for case in damage_cases {
    let tight_spaces = spaces_too_tight(case)
    reserve {
      code = "unusual_permeability"
      when = count(tight_spaces) > 0
      message = "A flooded space has a permeability below the regulation's: 0.95, or 0.85 for the machinery space."
      advice = "Use that figure. Only a compartment whose `use` is machinery may have 0.85."
      subject = case.loading
    }

    let judged = if case.loading.vessel == vessel and case.damaged then case else missing("this is no damage case of the vessel")
    require judged.survives
    require judged.equilibrium.opening_height > 0 m
    require abs(judged.equilibrium.heel) <= heel_allowed(judged.equilibrium)
    require judged.gm > 0 m
    require min([residual_range(side) for side in judged.sides]) >= 20 deg
    require min([peak(side.gz, side.heel, end_judged(side)) for side in judged.sides]) >= 0.1 m
    require min([area(side.gz, side.heel, end_judged(side)) for side in judged.sides]) >= 0.0175 m*rad
  }
}
