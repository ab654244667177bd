# Regulations 23 and 25. The speed comes from the first of these that is given: `approved_speed`, at the limited power;
# `power_curve`; a sea trial; the vessel's `reference_speed`, at the unlimited power; and the fleet's statistics.
# A trial is at the index's own draught, unless `trial_deadweight` gives the deadweight at the design draught.
rule eexi(
  vessel: vessel,
  approved_speed: speed = none,
  power_curve: table(speed = speed, power = power) = none,
  trial_speed: speed = none,
  trial_power: power = none,
  trial_deadweight: mass = none,
  as_type = vessel.type,
  electric_load: power = none,
  generator_efficiency: number = stated_generator_efficiency,
  reduction: number = tabulated_reduction,
  reference_block_coefficient: number = usual_block_coefficient,
  power_correction: number = ice_power_factor * shuttle_factor * form_factor,
  capacity_correction: number = ice_class_factor * ice_block_factor * enhancement_factor * structural_rules_factor,
  cubic_capacity_correction: number = cargo_space_factor
) {
  title = "Energy Efficiency Existing Ship Index (EEXI)"
  source = "MARPOL Annex VI, regulations 23 and 25"
  edition = "MEPC.328(76), with the guidelines of MEPC.350(78)"
  prescribed = ["reduction", "reference_block_coefficient", "power_correction", "capacity_correction", "cubic_capacity_correction"]
  applies = unless_own_line_is_due(is_in_scope and unless_size_slipped(size >= smallest_size), eexi_reductions)
  reason = scope_reason

  let is_existing = true
  let has_later_guidelines = false

  import "sizes.mspec"
  import "capacity_factors.mspec"
  import "attained_index.mspec"

  # Paragraph 2.2.3: the reference speed.
  let speed_source = (
    if given(approved_speed) then "approved speed"
    else if given(power_curve) then "speed-power curve"
    else if given(trial_speed) or given(trial_power) or given(trial_deadweight) then "sea trial"
    else if given(vessel.reference_speed) then "design speed"
    else "fleet statistics"
  )
  let trial_draught_factor = (
    if not given(trial_deadweight) then 1
    else if not (0 t < trial_deadweight <= vessel.deadweight) then missing("`trial_deadweight` must be above zero, and no more than the ship's")
    else if vessel.type in trial_scales.type
    then item([row.k for row in trial_scales if row.type == vessel.type and row.above < tonnes], 1)^(1 / 3) * (trial_deadweight / capacity)^(2 / 9)
    else missing("a trial at the design draught counts only for a bulk carrier, a tanker or a container ship")
  )
  let fleet = lookup(fleet_averages, type = vessel.type)
  let fleet_size = if vessel.type == "cruise_ship" then vessel.gross_tonnage else tonnes
  let average_speed = fleet.a * 1 kn * (if vessel.type == "container_ship" then min(fleet_size, 80_000) else fleet_size)^fleet.c
  let average_power = fleet.d * 1 kW * (if vessel.type == "container_ship" then min(fleet_size, 95_000) else fleet_size)^fleet.f
  let average_share = if is_electric_lng then 0.83 else 0.75
  let speed_at(power) = 0 kn + (
    if (given(trial_power) and trial_power <= 0 kW) or (given(power_curve) and min(power_curve.power) < 0 kW)
    then missing("`trial_power` must be above zero, and no power in `power_curve` below it")
    else if speed_source == "approved speed" then approved_speed * (power / shaft_power)^(1 / 3)
    else if speed_source == "speed-power curve" then interpolate(power_curve.power, power_curve.speed, power)
    else if speed_source == "sea trial" then trial_draught_factor * trial_speed * (power / trial_power)^(1 / 3)
    else if speed_source == "design speed" then vessel.reference_speed * (power / unlimited_shaft_power)^(1 / 3)
    else (average_speed - min(0.05 * average_speed, 1 kn)) * (power / (average_share * average_power))^(1 / 3)
  )
  let speed = speed_at(shaft_power)
  let is_power_limited = shaft_power < unlimited_shaft_power
  let unlimited_speed = if not is_power_limited then speed else if given(vessel.reference_speed) then vessel.reference_speed else speed_at(unlimited_shaft_power)

  # Regulation 25, table 3.
  let bands = [row for row in eexi_reductions if row.type == as_type]
  let reduction_at(row, ship_size) = reduction_in(row, ship_size, 0 %, row.reduction)
  let tabulated_reduction = reduction_at(band_among(bands, size), size)
  let line = line_in(2)
  let reference_value = reference_at(line, size)
  let required = if 0 % <= reduction < 100 % then reference_value * (1 - reduction) else missing("`reduction` must be from 0 % to below 100 %")

  let has_estimated_load = not given(electric_load) and vessel.type in ["cruise_ship", "ro_ro_passenger"]
  let lacks_test_report = any([is_limited(engine) and given(engine.sfc) and not given(engine.test_report) for engine in mains])
  let part_load_rise = 5 %

  # A fast ship loses less speed to a limit than the cube law says, so this bound takes the fourth root.
  let speed_margin = 5 %
  let speed_share = (1 + speed_margin) * (shaft_power / unlimited_shaft_power)^(1 / 4)
  let most_speed = vessel.reference_speed * (if is_power_limited then min(1, speed_share) else speed_share)

  assume {
    when = speed_source == "design speed" and is_power_limited
    message = "The vessel's `reference_speed` is taken to be at its unlimited power, and to fall with the cube root of the power. `approved_speed` gives the speed under the limit."
  }
  assume { when = speed_source == "fleet statistics", message = "With no speed given, it is estimated from the fleet's averages, by paragraph 2.2.3." }
  assume {
    when = any([main_lacks_test(engine) for engine in mains]) or any([auxiliary_lacks_test(engine) for engine in auxiliaries])
    message = "An engine with no `sfc` counts as 190 g/kWh (main) or 215 g/kWh (auxiliary), with a carbon factor of 3.114."
  }
  reserve {
    code = "left_out"
    when = lacks_test_report and attained <= required < attained * (1 + part_load_rise)
    message = "A limited engine has no `test_report`, and the ship would fail if its consumption were 5 % higher at the limited power."
    advice = "Give the engine's `test_report`."
  }
  reserve {
    code = "implausible_input"
    when = given(vessel.reference_speed) and speed > most_speed
    message = "The speed is more than the vessel's `reference_speed`, which is that with no limit, allows at this power."
  }
  assume {
    when = lacks_test_report
    message = "With no `test_report`, a limited engine's `sfc` is taken to hold at its limited power."
  }
  warn { when = has_estimated_load, message = "With no `electric_load`, the auxiliary power comes from an unconfirmed formula of the gross tonnage." }
  warn {
    when = any([given(motor.limited_power) and not is_electric_lng for motor in motors]) or any([given(engine.limited_mcr) and is_electric_lng for engine in mains])
    message = "A limit is not counted. A diesel-electric LNG carrier is limited at its motors, and any other ship at its main engines."
  }

  clause "25" {
    title = "The attained EEXI is within the required EEXI"
    basis = (
      if speed_source == "sea trial" or has_estimated_load or (is_power_limited and (speed_source == "design speed" or is_steam or is_electric_lng))
      or (speed_source == "fleet statistics" and (vessel.type == "container_ship" or propulsion != "conventional"))
      then "unconfirmed"
      else "one_source"
    )
    require attained_index <= required
  }

  import "claims.mspec"

  figures {
    title = "Required index"
    when = is_in_scope and size >= smallest_size
    figure { title = "Source of the speed", value = speed_source }
    figure { title = "Reference line", value = reference_value }
    figure { title = "Reduction, Y", value = reduction }
    figure { title = "Required EEXI", value = required }
  }
  plot {
    title = "The ship against the required line"
    across = size_title
    up = "EEXI"
    trace { title = "Reference line", curve = curve(plotted_sizes, [reference_at(line, at) for at in plotted_sizes]) }
    trace {
      title = "Required EEXI"
      curve = curve(plotted_sizes, [reference_at(line, at) * (1 - reduction_at(band_among(bands, at), at)) for at in plotted_sizes])
    }
    trace { title = "This ship", at = size, level = attained }
  }
}
