let stations = [0, 1 / 6, 1 / 3, 1 / 2, 2 / 3, 5 / 6, 1]
let aft_mean(ordinates) = (item(ordinates, 1) + 3 * item(ordinates, 2) + 3 * item(ordinates, 3) + item(ordinates, 4)) / 8
let forward_mean(ordinates) = (item(ordinates, 4) + 3 * item(ordinates, 5) + 3 * item(ordinates, 6) + item(ordinates, 7)) / 8
# A dip that has been taken off the depth is not also a lack of sheer.
let ordinate(rise, dip) = if rise < 0 m then min(rise + dip, 0 m) else rise
let hull_sheer(vessel, length) = [
  ordinate(hull_deck(vessel, length, share) - hull_deck(vessel, length, 0.5), hull_dip(vessel, length)) for share in stations
]
let liquid_carriers = ["tanker", "gas_carrier", "lng_carrier"]
let or_else(value, otherwise) = if given(value) then value else otherwise

# `sheer` is the seven ordinates from aft to forward. `rudder_stock` is the x of its axis.
# `damage_cases` are for the freeboards that depend on surviving flooding.
rule freeboard(
  vessel: vessel,
  ship_type: one_of("A", "B", "B-60", "B-100"),
  deck_thickness: length = 0 mm,
  rudder_stock: length = none,
  length: length = hull_length(vessel, rudder_stock),
  breadth: length = breadth_at(vessel, hull_x(vessel, length, 0.5)),
  moulded_depth: length = hull_depth(vessel, length),
  least_depth: length = moulded_depth - (if given(vessel.hull) then max(hull_depth(vessel, length) - hull_least_depth(vessel), 0 m) else 0 m),
  block_coefficient: number = hull_block(vessel, length, breadth, least_depth),
  forward_waterplane_coefficient: number = hull_waterplane(vessel, length, breadth, least_depth),
  sheer: list(length) = hull_sheer(vessel, length),
  summer_draught: length = none,
  bow_height: length = none,
  forward_side_area: area = none,
  deck_line_depth: length = moulded_depth + deck_thickness,
  deck_recess_volume: volume = if given(vessel.hull) then recess_volume(vessel) else 0 m^3,
  portable_hatch_covers = false,
  barge: one_of("no", "unmanned", "unmanned_gasketed") = "no",
  damage_cases: list(stability) = []
) {
  title = "Minimum freeboards"
  source = "International Convention on Load Lines, Annex I"
  edition = "1988 Protocol, as amended by MSC.143(77)"
  basis = "confirmed"
  prescribed = []
  applies = length >= 24 m
  reason = "the Convention is for ships of 24 m and more"

  let depth = moulded_depth + deck_thickness
  let is_type_a = ship_type == "A"
  let parts = vessel.superstructures
  let midships_x = foot_or_hollow(stem_contour(vessel, least_depth)) - length / 2

  # Regulation 3(9)(c): where the hull's deck is stepped, all above its lowest line is superstructure.
  let is_stepped = given(vessel.hull) and raised_deck(vessel, (vessel.aft_perpendicular, vessel.fore_perpendicular)).greatest > 0 m
  let raised_forward_of(share) = raised_deck(vessel, (hull_x(vessel, length, share), hull_x(vessel, length, 1)))

  # Regulations 27 and 28: the freeboard to start from.
  let table_a = interpolate(24 m .. 365 m step 1 m, type_a_table, length)
  let table_b = interpolate(24 m .. 365 m step 1 m, type_b_table, length)
  let reduction = if ship_type == "B" then 0 else if ship_type == "B-60" then 0.6 else 1
  let tabular_freeboard = table_b - reduction * (table_b - table_a)
  let hatch_cover_increase = (
    if portable_hatch_covers then interpolate(108 m .. 200 m step 1 m, hatch_cover_table, max(length, 108 m)) else 0 mm
  )

  # Regulations 33 to 36: what each superstructure and trunk counts for. One set in by over 0.04 B a side is a deckhouse.
  let full_height = interpolate([75, 125] m, [1.8, 2.3] m, length, outside = "hold")
  let breadth_beside(part) = if part.kind == "trunk" then breadth else or_else(part.ship_breadth, breadth)
  let qualifies(part) = part.enclosed and (
    if part.kind == "trunk" then part.breadth >= 0.6 * breadth
    else not given(part.breadth) or breadth_beside(part) - part.breadth <= 0.08 * breadth
  )
  let trunks_count = (
    count([part for part in parts if qualifies(part) and part.kind != "trunk"]) > 0
    or sum(0 m, [part.length for part in parts if qualifies(part)]) >= 0.6 * length
  )

  # A bridge or a trunk with no `aft_end` is not taken to cover any particular place.
  let has_place(part) = given(part.aft_end) or part.kind in ["forecastle", "poop", "raised_quarterdeck"]
  let start_of(part) = or_else(part.aft_end, if part.kind == "forecastle" then length - part.length else 0 m)
  let stretch_within(part, aft, fore) = if has_place(part) then max(min(start_of(part) + part.length, fore) - max(start_of(part), aft), 0 m) else 0 m
  let fits(part) = not has_place(part) or (
    stretch_within(part, 0 m, length) >= 0.999 * part.length
    and sum([stretch_within(other, start_of(part), start_of(part) + part.length) for other in parts]) <= 1.001 * part.length
  )
  let spans_midships(part) = (
    qualifies(part) and part.kind != "trunk" and has_place(part) and start_of(part) <= length / 2 and start_of(part) + part.length >= length / 2
  )
  let adjoins(part, other) = stretch_within(other, start_of(part) - 0.001 * length, start_of(part) + part.length + 0.001 * length) > 0 m

  for part in parts {
    let is_quarterdeck = part.kind == "raised_quarterdeck" and part.intact_front
    let is_trunk = part.kind == "trunk"
    let standard_height = if is_quarterdeck then interpolate([30, 75, 125] m, [0.9, 1.2, 1.8] m, length, outside = "hold") else full_height
    let height_share = min(1, max(part.height - or_else(part.coaming_shortfall, 0 m), 0 m) / standard_height)
    let local_breadth = breadth_beside(part)
    let breadth_share = if given(part.breadth) then min(1, part.breadth / local_breadth) else 1
    let counts = qualifies(part) and (not is_trunk or trunks_count)
    let bulge_credit = if given(part.bulge) then 2 / 3 * min(part.bulge, or_else(part.breadth, local_breadth) / 2) else 0 m
    let recess_loss = if given(part.recess_area) then part.recess_area / or_else(part.breadth, local_breadth) else 0 m
    let enclosed_length = if counts then max(part.length + bulge_credit - recess_loss, 0 m) else 0 m
    let effective_length = (if is_quarterdeck then min(enclosed_length, max(0.6 * length - start_of(part), 0 m)) else enclosed_length) * breadth_share * height_share

    let covers(from_share, to_share) = if counts and not is_trunk then stretch_within(part, from_share * length, to_share * length) else 0 m
    let midships_cover = if count([other for other in parts if spans_midships(other) and adjoins(part, other)]) > 0 then covers(0.4, 0.6) * height_share else 0 m
    let middle_cover = covers(0.2, 0.8)
    let is_at_bow = part.kind != "raised_quarterdeck" and covers(0.93, 1) >= 0.069_999 * length
    let is_at_an_end = is_at_bow or covers(0, 0.001) > 0 m
    let is_full_length = covers(0, 1) >= 0.999 * length
    let excess_height = max(or_else(part.end_height, part.height) - full_height, 0 m)
    let end_sheer_credit = if is_at_an_end and not is_full_length then excess_height / 3 * min(enclosed_length / length, 0.5) else 0 m
    let forward_sheer_credit = if is_at_bow then end_sheer_credit else 0 m
    let full_length_excess = if is_full_length then max(part.height - full_height, 0 m) else 0 m
    # Regulation 39(4): the sheer of a forecastle's own deck counts only from half the standard height.
    let bow_rise = if not is_at_bow then 0 m else if part.height < full_height / 2 then part.height else or_else(part.end_height, part.height)
    let bow_side_area = covers(0.85, 1) * part.height
    let without_trunk = if is_trunk then 0 else 1
    let superstructure_length = without_trunk * enclosed_length
    let superstructure_effect = without_trunk * effective_length
    let forecastle_effect = if is_at_bow then effective_length else 0 m
    let lowest_share = if counts then height_share else 1

    assume {
      when = not given(part.breadth) or not given(part.aft_end)
      message = "Unless its `breadth` and `aft_end` say otherwise, it is of full breadth, and a forecastle or a poop starts at its perpendicular."
    }
  }
  let total_effective_length = min(sum(0 m, effective_length), length)

  # Regulation 29: a short type B ship with little superstructure.
  let short_ship_correction = (
    if not is_type_a and length <= 100 m then 7.5 mm * (100 - length / 1 m) * max(0.35 - sum(0 m, superstructure_effect) / length, 0) else 0 mm
  )

  # Regulation 30.
  let block_factor = (min(max(block_coefficient, 0.68), 1) + 0.68) / 1.36

  # Regulation 31. A shallow ship gains only under a long superstructure, or a trunk that runs from end to end.
  let depth_rate = min(length / 0.48 m, 250) * 1 mm / 1 m
  let is_long_covered = sum(0 m, middle_cover) >= 0.599_999 * length or sum(0 m, enclosed_length) >= 0.999 * length
  let depth_share = if depth > length / 15 then 1 else if is_long_covered then min(1, lowest_share) else 0
  let depth_correction = 0 mm + (depth - length / 15) * depth_rate * depth_share

  # Regulations 32 and 32-1.
  let deck_line_correction = 0 mm + deck_line_depth - depth
  let recess_correction = if deck_recess_volume > 0 m^3 then 0 mm + deck_recess_volume / moulded_waterline(vessel, 0.85 * least_depth).area else 0 mm

  # Regulation 37. A type B ship needs a forecastle of 0.07 L for any deduction.
  let full_deduction = interpolate([24, 85, 122] m, [350, 860, 1070] mm, length, outside = "hold")
  let deduction_share = interpolate(0 .. 1 step 0.1, [0, 7, 14, 21, 31, 41, 52, 63, 75.3, 87.7, 100] %, total_effective_length / length)
  let has_forecastle = sum(0 m, forecastle_effect) >= 0.07 * length
  let superstructure_deduction = if is_type_a or has_forecastle then full_deduction * deduction_share else 0 mm

  # Regulation 38. An excess aft cannot make up for a deficiency forward, and one forward counts as the aft sheer allows.
  # The credit of 38(12) is a mean over the whole length, so it is twice as much over its own half.
  let standard_sheer = [25, 11.1, 2.8, 0, 5.6, 22.2, 50] mm * (length / 3 m + 10)
  let raised_by = sum(0 m, full_length_excess) * [1, 0.444, 0.111, 0, 0.111, 0.444, 1]
  let aft_deficiency = aft_mean(standard_sheer) - aft_mean(sheer) - aft_mean(raised_by) - 2 * (sum(0 m, end_sheer_credit) - sum(0 m, forward_sheer_credit))
  let forward_deficiency = forward_mean(standard_sheer) - forward_mean(sheer) - forward_mean(raised_by) - 2 * sum(0 m, forward_sheer_credit)
  let aft_sheer_share = 1 - aft_deficiency / aft_mean(standard_sheer)
  let aft_counted = if forward_deficiency > 0.001 mm then max(aft_deficiency, 0 mm) else aft_deficiency
  let forward_counted = forward_deficiency * (
    if forward_deficiency < 0 mm then interpolate([0.5, 0.75], [0, 1], aft_sheer_share, outside = "hold") else 1
  )
  let sheer_deficiency = (aft_counted + forward_counted) / 2
  let sheer_effect = sheer_deficiency * (0.75 - min(sum(0 m, superstructure_length), length) / (2 * length))
  let sheer_correction = (
    if sheer_effect >= 0 mm then sheer_effect
    else max(sheer_effect * min(sum(0 m, midships_cover) / (0.2 * length), 1), -1.25 mm * length / 1 m)
  )

  # Regulations 27(14) and 40(1) to 40(2). By 32-1(2), a recess is added after all else.
  let corrected_freeboard = (
    (tabular_freeboard + hatch_cover_increase + short_ship_correction) * block_factor
    + depth_correction + recess_correction - superstructure_deduction + sheer_correction
  )
  let least_allowed = if portable_hatch_covers then 150 mm else 50 mm
  let minimum_freeboard = (
    max((corrected_freeboard - recess_correction) * (if barge == "unmanned_gasketed" then 0.75 else 1), least_allowed)
    + recess_correction + deck_line_correction
  )

  # Regulation 39. Sheer must start 0.15 L or more abaft the bow, so no more counts than a straight rise from 0.2 L gives.
  let hundreds = length / 100 m
  let minimum_bow_height = 1 mm * (6075 * hundreds - 1875 * hundreds^2 + 200 * hundreds^3) * (
    2.08 + 0.609 * block_coefficient - 1.603 * forward_waterplane_coefficient - 0.0129 * length / (0.85 * least_depth)
  )
  let counted_at_bow(ordinates) = min(item(ordinates, 7), 6 * max(item(ordinates, 6), 0 mm))
  let bow_sheer = counted_at_bow(sheer)
  # A dip lowers the freeboard deck, and leaves the bow as high as it is.
  let dip = hull_dip(vessel, length)
  let bow_above_dip = (
    if dip > 0 m then max(min(hull_deck(vessel, length, 0.5), hull_deck(vessel, length, 1) - bow_sheer) - max(moulded_depth, hull_depth(vessel, length)), 0 m)
    else 0 m
  )
  let hull_bow_deck = (
    if is_stepped and raised_forward_of(0.93).least > 0 m
    then deck_thickness + min(hull_deck(vessel, length, 0.5) + bow_sheer, hull_deck(vessel, length, 1)) + raised_forward_of(0.93).least
    else 0 m
  )
  let bow_deck = max(depth + bow_above_dip + bow_sheer + max(0 m, bow_rise), hull_bow_deck)
  let greatest_draught = min(deck_line_depth - minimum_freeboard, if barge == "no" and not given(bow_height) then bow_deck - minimum_bow_height else depth)
  let draught = or_else(summer_draught, greatest_draught)
  let attained_bow_height = or_else(bow_height, bow_deck - draught)
  let minimum_side_area = (0.15 * (tabular_freeboard * block_factor + depth_correction) / 1 mm + 4 * (length / 3 m + 10)) * length * 1 mm
  # A forecastle that is declared, and is also part of the hull, counts once.
  let added_side_area = max(sum(0 m^2, bow_side_area) - (if is_stepped then raised_forward_of(0.85).area else 0 m^2), 0 m^2)
  let side_area_above(level) = side_area(vessel, (hull_x(vessel, length, 0.85), hull_x(vessel, length, 1)), level) + added_side_area
  let attained_side_area = if given(forward_side_area) then forward_side_area else side_area_above(draught)

  # Regulation 40: the marks, for the summer draught. With no hull to give the displacement, the allowance is d / 48.
  let summer_freeboard = 0 mm + deck_line_depth - draught
  let tropical_freeboard = max(summer_freeboard - draught / 48, least_allowed + deck_line_correction)
  let winter_freeboard = summer_freeboard + draught / 48
  let winter_north_atlantic_freeboard = winter_freeboard + (if length <= 100 m then 50 mm else 0 mm)
  let fresh_water_allowance = 0 mm + (
    if given(vessel.hull) then moulded_waterline(vessel, draught).volume / (40 * moulded_waterline(vessel, draught).area) else draught / 48
  )
  let fresh_freeboard = summer_freeboard - fresh_water_allowance
  let tropical_fresh_freeboard = tropical_freeboard - fresh_water_allowance

  assume { when = not given(summer_draught), message = "With no `summer_draught`, the marks are for the greatest draught that the freeboard and the bow height allow." }
  assume { when = given(vessel.hull), message = "The freeboard deck is taken to be the lowest line of the exposed deck. What the hull has above it earns a deduction only as a `superstructure`." }
  assume { when = given(vessel.hull) and not given(rudder_stock) and barge == "no", message = "With no `rudder_stock`, a length found from the hull is 96 % of the waterline." }
  assume { when = true, message = "The ship is taken to be no warship, fishing vessel or private yacht, and to be designed with no trim." }
  assume { when = true, message = "The conditions of assignment, regulations 10 to 26, are taken to be met. Draughts are moulded." }
  warn { when = length > 365 m or (portable_hatch_covers and length > 200 m), message = "The table ends short of this length, and the Administration sets the freeboard." }
  warn {
    when = forward_deficiency < 0 mm and aft_sheer_share > 0.5 and aft_sheer_share < 0.75
    message = "Regulation 38(11) allows part of an excess of sheer forward, but does not say how much. It is interpolated."
  }

  reserve {
    code = "edition"
    when = is_of_earlier_edition(vessel)
    message = "The load line rules applied are for keels laid from 1 January 2005, and the ship's dates show or allow an earlier one."
    advice = "Judge it by the 1988 Protocol without the amendments of 2003, or give a `keel_date` that shows otherwise."
    subject = vessel
  }
  reserve {
    code = "left_out"
    when = (
      given(vessel.hull) and not given(vessel.deck_edge) and not is_stepped
      and sum(0 m, superstructure_length) >= 0.95 * length and moulded_depth >= 0.99 * hull_deck(vessel, length, 0.5)
    )
    message = "Superstructures cover the whole length, so the hull's shape cannot show whether its top is their deck or the freeboard deck."
    advice = "Give the vessel a `deck_edge` along the freeboard deck."
  }
  reserve {
    code = "left_out"
    when = not given(summer_draught) and given(vessel.particulars) and given(vessel.particulars.summer_draught) and vessel.particulars.summer_draught > draught + 1 mm
    message = "The vessel's `particulars` have a deeper summer draught than the rule allows, and the check was not given it."
    advice = "Give the check that `summer_draught`."
  }
  reserve {
    code = "relaxed_figure"
    when = given(vessel.hull) and (
      moulded_depth > 1.01 * hull_depth(vessel, length) or length < 0.98 * hull_length(vessel, rudder_stock)
      or block_coefficient < min(hull_block(vessel, length, breadth, least_depth), 1) - 0.02
    )
    message = "The check is given a greater depth, a shorter length or a lower block coefficient than the hull has."
    advice = "Leave that input out, or mend the hull or its `deck_edge`."
  }

  import "given_figures.mspec"

  clause "inputs" {
    title = "There are seven ordinates of sheer"
    require count(sheer) == 7
  }

  clause "inputs.draught" {
    title = "The summer draught is more than nothing"
    require draught > 0 m
  }

  clause "inputs.deck" {
    title = "The deck's thickness is not negative"
    require deck_thickness >= 0 m
  }

  clause "inputs.recess" {
    title = "The volume of the deck's recesses is not negative"
    require deck_recess_volume >= 0 m^3
  }

  clause "inputs.bow" {
    title = "A given bow height or side area comes with its summer draught"
    require given(summer_draught) or not (given(bow_height) or given(forward_side_area))
  }

  clause "inputs.block" {
    title = "The block coefficient is possible"
    require block_coefficient > 0 and block_coefficient < 1.2
  }

  clause "inputs.waterplane" {
    title = "The forward waterplane coefficient is possible"
    require forward_waterplane_coefficient > 0 and forward_waterplane_coefficient < 1.1
  }

  clause "3" {
    title = "The superstructures lie within the length without overlapping"
    require sum(0 m, [part.length for part in parts]) <= 1.001 * length and count([part for part in parts if not fits(part)]) == 0
  }

  clause "3(5)" {
    title = "The hull's baseline is at its keel"
    require not given(vessel.hull) or abs(keel_height(vessel)) <= 0.02 * depth
  }

  import "reliefs.mspec"

  clause "40" {
    title = "Summer freeboard"
    require summer_freeboard >= minimum_freeboard
  }

  clause "39(1)" {
    title = "Bow height"
    applies = barge == "no"
    reason = "regulation 39 is waived for an unmanned barge"
    require attained_bow_height >= minimum_bow_height
  }

  clause "39(5)" {
    title = "Reserve buoyancy: side area within 0.15 L of the bow"
    applies = barge == "no" and not is_type_a and not is_of_type(vessel, liquid_carriers)
    reason = "it is for type B ships other than tankers, gas carriers and unmanned barges"
    require attained_side_area >= minimum_side_area
  }

  draught_limit { vessel = vessel, draught = draught, at = midships_x }

  load_line_mark {
    summer = summer_freeboard
    tropical = tropical_freeboard
    winter = winter_freeboard
    winter_north_atlantic = winter_north_atlantic_freeboard
    fresh = fresh_freeboard
    tropical_fresh = tropical_fresh_freeboard
  }
}
