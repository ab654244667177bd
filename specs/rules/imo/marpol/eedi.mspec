# Regulations 22 and 24. A ship that fits several types must meet the line of each: check it once for each `as_type`.
# `electric_load` is the sea load of the electric power table, without propulsion and any `boil_off_plant`.
rule eedi(
  vessel: vessel,
  phase: number = phase_by_dates,
  as_type = vessel.type,
  electric_load: power = none,
  generator_efficiency: number = stated_generator_efficiency,
  weather_factor: number = standard_weather_factor,
  reduction: number = tabulated_reduction,
  reference_block_coefficient: number = usual_block_coefficient,
  power_correction: number = ice_power_factor * shuttle_factor * form_factor,
  capacity_correction: number = ice_class_factor * ice_block_factor * enhancement_factor * structural_rules_factor,
  cubic_capacity_correction: number = cargo_space_factor
) {
  title = "Energy Efficiency Design Index (EEDI)"
  source = "MARPOL Annex VI, regulations 22 and 24"
  edition = "MEPC.328(76), with the guidelines of MEPC.364(79) as adopted in 2022"
  prescribed = ["reduction", "reference_block_coefficient", "power_correction", "capacity_correction", "cubic_capacity_correction"]
  applies = unless_own_line_is_due(is_in_scope and unless_size_slipped(size >= smallest_size and is_in_a_phase), eedi_reductions)
  reason = (
    if not is_in_scope or size < smallest_size then scope_reason
    else if as_type == "lng_carrier" and propulsion == "conventional"
    then "the ship was built before the line for LNG carriers applied; if it was built from 2013, check it as a gas carrier with the feature carries_lng"
    else "the ship was built before a required index applied to its type and size"
  )

  let is_existing = false
  let has_later_guidelines = if given(vessel.delivery_date) then vessel.delivery_date >= date("2026-05-01") else has_order and earliest_phase == 3
  let speed = vessel.reference_speed
  let unlimited_speed = speed

  import "sizes.mspec"
  import "capacity_factors.mspec"
  import "attained_index.mspec"

  # The phase is the later of that by contract (or, with none, by keel) and that by delivery. Before phase 0 it is -1.
  let bands = [row for row in eedi_reductions if row.type == as_type]
  let band = band_among(bands, size)
  let starts = [
    row for row in phase_starts
    if row.group == "all" or row.group == (if row.phase == 1 then band.phase_1_start else band.phase_3_start)
  ]
  let phase_on(day, dates) = count([start for start in dates if start <= day]) - 1
  let phase_by_order = if given(vessel.contract_date) then phase_on(vessel.contract_date, starts.contract) else phase_on(vessel.keel_date, starts.keel)
  let phase_by_delivery = phase_on(vessel.delivery_date, starts.delivery)
  let first_phase = if given(band.phase_0) then 0 else 1
  let has_order = given(vessel.contract_date) or given(vessel.keel_date)
  let dates = [day for day in [vessel.contract_date, vessel.keel_date, vessel.delivery_date] if given(day)]
  let earliest_phase = max(phase_by_order, phase_on(max(dates), starts.delivery))
  let least_phase = if has_order then earliest_phase else phase_by_delivery
  let phase_by_dates = (
    if given(vessel.delivery_date) and vessel.delivery_date < max(dates) then missing("the ship's `delivery_date` is before its contract or its keel")
    else if has_order then (
      if given(vessel.delivery_date) or earliest_phase >= first_phase then earliest_phase
      else missing("the ship was ordered before the regulation applied to it, but a late delivery would bring it in; give its `delivery_date`")
    )
    else if given(vessel.delivery_date) and phase_by_delivery == phase_on(vessel.delivery_date, starts.contract) then phase_by_delivery
    else missing("the phase is not known; give the vessel's `contract_date` or `keel_date`, or the check's `phase`")
  )
  let is_in_a_phase = (
    if not (phase in [0, 1, 2, 3] or (given(vessel.delivery_date) and phase == phase_by_dates)) then missing("`phase` must be 0, 1, 2 or 3")
    else phase >= first_phase or (count(dates) > 0 and least_phase >= first_phase)
  )

  let reduction_at(row, ship_size, phase_number) = reduction_in(
    row, ship_size, if phase_number == 3 then or_else(row.phase_3_least, 0 %) else 0 %,
    item([row.phase_0, row.phase_1, row.phase_2, row.phase_3], phase_number + 1)
  )
  let judged_phase = (
    if not is_in_a_phase then none
    else if phase < first_phase then missing("the given `phase` has no required index for this ship, but its dates put it in one that has")
    else phase
  )
  let tabulated_reduction = 0 % + reduction_at(band, size, judged_phase)
  let reference_value = reference_at(line_in(judged_phase), size)
  let required = if 0 % <= reduction < 100 % then reference_value * (1 - reduction) else missing("`reduction` must be from 0 % to below 100 %")

  # Paragraph 2.2.9. It is for information, and is not judged.
  let weather_curve = lookup(weather_curves, type = vessel.type)
  let standard_weather_factor = if vessel.type in weather_curves.type then min(1, weather_curve.a * ln(capacity / 1 t) + weather_curve.b) else none
  let attained_in_weather = attained / weather_factor

  let needs_power_check = has_power_line(vessel.type, vessel.deadweight) and propulsion == "conventional"
  let is_built_as_lng_carrier = if count(dates) > 0 then is_built_from(vessel, lookup(phase_starts, phase = 1, group = "late")) else phase >= 2
  let uncapped_required = required * (if as_type == "bulk_carrier" then min(1, line_in(0).cap / size)^line_in(0).c else 1)

  reserve {
    code = "not_judged"
    when = needs_power_check
    message = "Regulation 24.5 also demands enough propulsion power to manoeuvre in adverse weather."
    advice = "Add a check of `imo.marpol.minimum_power`."
    subject = vessel
    covered_by = ["imo.marpol.minimum_power"]
  }
  reserve {
    code = "edition"
    when = is_ordered_before(vessel, date("2022-04-01")) and uncapped_required < required and uncapped_required < attained <= required
    message = "The ship passes only because the line for bulk carriers stops falling at 279,000 t. It was ordered under an edition in which the line fell on."
  }
  reserve {
    code = "edition"
    when = is_ice_classed and is_ordered_before(vessel, date("2020-01-01"))
    message = "The corrections for ice class are those of 2022. The ship was ordered before 2020, under guidelines whose corrections may be smaller."
  }
  reserve {
    code = "edition"
    when = is_dual_fuel and has_later_guidelines
    message = "Dual fuel follows MEPC.364(79) as adopted in 2022. The ship is due after May 2026, when MEPC.410(84) amended it; by one source, that changed dual fuel."
  }
  assume {
    when = has_order and not given(vessel.delivery_date)
    message = "With no `delivery_date`, the ship is taken to be delivered in time for the phase in which it was ordered."
  }
  assume { when = given(vessel.keel_date) and not given(vessel.contract_date), message = "With no `contract_date`, the ship is taken to have no building contract." }
  assume { when = count(dates) == 0, message = "The vessel has no dates, so it is taken to belong to the `phase` that is given." }
  assume { when = true, message = "The ship is taken to have had no conversion so extensive that it counts as newly built. For one that has, give the conversion's dates." }
  assume {
    when = not needs_power_check
    message = "Minimum propulsion power is not judged: the guidelines of regulation 24.5 have no line for a ship of this type and size."
  }
  warn {
    when = band.phase_3_start == "early" and phase >= 2 and has_order
    message = "Phase 3 is taken to start on 1 April 2022 for this type, and that date is unconfirmed."
  }
  warn { when = any([given(engine.limited_mcr) for engine in mains]), message = "An overridable limit on power does not count in the EEDI." }

  clause "24" {
    title = "The attained EEDI is within the required EEDI"
    basis = (
      if (phase == 3 and not band.phase_3_confirmed) or (is_ice_classed and given(particulars.open_water_power)) then "unconfirmed"
      else if is_dual_fuel or count(savers) > 0 or propulsion != "conventional" then "one_source"
      else "confirmed"
    )
    require attained_index <= required
  }
  clause "24.phase" {
    title = "The phase is no earlier than the ship's dates give"
    basis = (
      if count(dates) > 0 and least_phase == 3 and not is_built_from(vessel, lookup(phase_starts, phase = 3, group = "usual"))
      then "unconfirmed"
      else "confirmed"
    )
    applies = count(dates) > 0
    reason = "the vessel has no dates"
    require phase >= least_phase
  }
  clause "24.type" {
    title = "A ship that carries LNG counts as a gas carrier only if it was built before the line for LNG carriers applied"
    source = "MARPOL Annex VI, regulations 2 and 19.3"
    basis = "confirmed"
    applies = vessel.type == "gas_carrier" and "carries_lng" in features
    reason = "it is no gas carrier with LNG"
    require not is_built_as_lng_carrier
  }

  import "claims.mspec"

  figures {
    title = "Required index"
    when = is_in_scope and size >= smallest_size and is_in_a_phase
    figure { title = "Phase", value = phase }
    figure { title = "Reference line", value = reference_value }
    figure { title = "Reduction, X", value = reduction }
    figure { title = "Required EEDI", value = required }
  }
  figures {
    title = "In weather, for information"
    when = given(attained_in_weather)
    figure { title = "Weather factor, fw", value = weather_factor }
    figure { title = "EEDI in weather", value = attained_in_weather }
  }
  plot {
    title = "The ship against the phase lines"
    across = size_title
    up = "EEDI"
    for number in [0, 1, 2, 3] {
      let line = line_in(number)
      let sizes = [at for at in plotted_sizes if number > 0 or given(band_among(bands, at).phase_0)]
      trace {
        title = item(["Phase 0", "Phase 1", "Phase 2", "Phase 3"], number + 1)
        when = count(sizes) > 1
        curve = if count(sizes) > 1 then curve(sizes, [reference_at(line, at) * (1 - reduction_at(band_among(bands, at), at, number)) for at in sizes]) else none
      }
    }
    trace { title = "This ship", at = size, level = attained }
  }
}
