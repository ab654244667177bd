# Regulation 24.5, by the first of the guidelines' two levels of assessment. An overridable limit leaves the power installed.
rule minimum_power(vessel: vessel) {
  title = "Minimum propulsion power"
  source = "MARPOL Annex VI, regulation 24.5"
  edition = "MEPC.232(65) as amended in 2015, assessment level 1"
  basis = "confirmed"
  prescribed = []
  applies = (
    is_conventional and not is_existing and not has_feature(vessel, "ice_breaking")
    and vessel.type in minimum_power_lines.type and unless_size_slipped(has_power_line(vessel.type, vessel.deadweight))
  )
  reason = (
    if not is_conventional then "the guidelines are for conventional propulsion"
    else if is_existing then "the ship was built before the EEDI applied"
    else if has_feature(vessel, "ice_breaking") then ice_breaking_reason
    else if not (vessel.type in minimum_power_lines.type) then "the guidelines have a line only for bulk carriers, tankers and combination carriers"
    else "the guidelines are for ships of 20,000 t deadweight and above, a size that is unconfirmed"
  )

  import "sizes.mspec"

  let is_conventional = or_else(vessel.propulsion_type, "conventional") == "conventional"
  let is_existing = (
    (given(vessel.contract_date) or given(vessel.keel_date)) and given(vessel.delivery_date)
    and not is_built_from(vessel, lookup(phase_starts, phase = 0))
  )
  let tonnes = vessel.deadweight / 1 t
  let line = (
    if vessel.type in minimum_power_lines.type then item([row for row in minimum_power_lines if row.type == vessel.type and row.lower <= tonnes], 1)
    else none
  )
  let required = (line.a * tonnes + line.b) * 1 kW
  let installed = 0 kW + (if count(vessel.main_engines) == 0 then missing("the vessel has no `main_engine`") else sum(vessel.main_engines.mcr))

  assume { when = true, message = "The ship is taken to be for unrestricted navigation. For a restricted one, the Administration sets the power." }
  assume { when = not given(vessel.propulsion_type), message = "With no `propulsion_type`, the main engines are taken to drive the ship directly." }
  warn {
    when = count(vessel.main_engines) > 0 and installed < required
    message = "A ship below the line needs more power, or must pass assessment level 2, from its resistance and thrust in adverse weather. That assessment is not made here."
  }
  reserve {
    code = "edition"
    when = is_ordered_before(vessel, date("2015-11-16"))
    message = "The ship was ordered before 16 November 2015, from when these lines apply. The earlier lines are not shipped."
  }

  clause "24.5" {
    title = "The installed power reaches the minimum power line (level 1; a ship below it may yet pass level 2)"
    require installed >= required
  }
  clause "24.5.limit" {
    title = "So does the power that a fixed limit leaves for propulsion"
    basis = "unconfirmed"
    applies = given(vessel.particulars.propulsion_limit)
    reason = "the ship has no `propulsion_limit`"
    require vessel.particulars.propulsion_limit >= required
  }

  figures {
    title = "Minimum power line"
    when = given(line)
    figure { title = "Deadweight", value = vessel.deadweight }
    figure { title = "Installed MCR", value = installed }
    figure { title = "Least MCR", value = required }
  }
}
