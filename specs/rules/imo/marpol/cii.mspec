# Regulation 28. `burnt` is all the fuel of the calendar year, and `distance` all that was sailed. The other tables are
# the parts of `burnt` that guideline G5 corrects for: `excluded_fuel` and `excluded_distance` for voyages in distress or
# in ice, `transfer_fuel` for ship-to-ship voyages, and `cargo_fuel` for cooling, heating and pumping cargo.
rule cii(
  vessel: vessel,
  year: number,
  distance: length,
  burnt: table(fuel = fuel, mass = mass),
  excluded_distance: length = none,
  excluded_fuel: table(fuel = fuel, mass = mass) = none,
  transfer_fuel: table(fuel = fuel, mass = mass) = none,
  cargo_fuel: table(fuel = fuel, mass = mass) = none,
  reefer_time: time = none,
  reefer_fuel: fuel = none,
  reefer_engine: one_of("two_stroke", "four_stroke") = none,
  cap_capacity = false,
  reduction: number = tabulated_reduction,
  reference_block_coefficient: number = usual_block_coefficient
) {
  title = "Carbon Intensity Indicator (CII)"
  source = "MARPOL Annex VI, regulation 28"
  edition = "MEPC.352(78) to 355(78), with the reductions of MEPC.400(83)"
  prescribed = ["reduction", "reference_block_coefficient"]
  applies = (
    is_rated_type and not has_feature(vessel, "ice_breaking") and is_large_enough
    and (if year < 1900 or year != round(year) then missing("`year` must be a year such as 2026") else year >= 2023)
  )
  reason = (
    if not is_rated_type then "the regulation sets no required indicator for this type of ship"
    else if has_feature(vessel, "ice_breaking") then ice_breaking_reason
    else if not is_large_enough then "the regulation is for ships of 5,000 GT and above"
    else "ratings began with the year 2023"
  )

  import "sizes.mspec"
  import "capacity_factors.mspec"

  let is_rated_type = vessel.type in cii_lines.type
  let most_fuel_per_ton = 30 t
  let is_large_enough = is_as_large_as(5000) or (
    if sum(0 t, burnt.mass) > most_fuel_per_ton * vessel.gross_tonnage then missing("`gross_tonnage` is too small for a ship that burns this much fuel") else false
  )
  let uses_form = has_ice_block

  # G2 and G4: the reference line and the boundaries.
  let size = if vessel.type in ["vehicle_carrier", "ro_ro_cargo", "ro_ro_passenger", "cruise_ship"] then vessel.gross_tonnage else tonnes
  let line = item([row for row in cii_lines if row.type == vessel.type and row.lower <= size], 1)
  let reference_size = or_else(line.fixed_size, size)
  let line_constant = if vessel.type == "ro_ro_passenger" and "high_speed_craft" in features then 4196 else line.a
  let reference_value = line_constant * reference_size^-line.c * 1 g/(t*nmi)

  # G3.
  let tabulated_reduction = (
    if year in cii_reductions.year then lookup(cii_reductions, year = year).reduction
    else missing("reductions are adopted only for the years 2023 to 2030; give your own `reduction` for another")
  )
  let required = if 0 % <= reduction < 100 % then reference_value * (1 - reduction) else missing("`reduction` must be from 0 % to below 100 %")
  let superior_boundary = line.d1 * required
  let lower_boundary = line.d2 * required
  let upper_boundary = line.d3 * required
  let inferior_boundary = line.d4 * required

  # G5. A tanker's correction rules out those for cargo.
  let mass_in(rows, fuel) = if given(rows) then sum(0 t, [row.mass for row in rows if row.fuel == fuel]) else 0 t
  let carbon_in(rows) = if given(rows) then carbon_dioxide(rows) else 0 t
  let reefer_mass = 0 t + (if given(reefer_time) then 2.75 kW * reefer_time * (if reefer_engine == "two_stroke" then 175 g/kWh else 200 g/kWh) else 0 t)
  let gross_carbon = carbon_dioxide(burnt)
  let excluded_carbon = carbon_in(excluded_fuel)
  let included_carbon = gross_carbon - excluded_carbon
  let is_shuttle = vessel.type == "tanker" and "shuttle_tanker" in features
  let tanker_carbon = (
    if is_shuttle then included_carbon * max(0, 1 - 5.6805 * tonnes^-0.208)
    else if given(transfer_fuel) then carbon_in(transfer_fuel) * max(0, 1 - 6.1742 * tonnes^-0.246)
    else 0 t
  )
  let cargo_carbon = (
    if is_shuttle or given(transfer_fuel) then 0 t
    else carbon_in(cargo_fuel) + (if given(reefer_time) then reefer_mass * carbon_factor(reefer_fuel) else 0 t)
  )
  let counted_carbon(in_year) = included_carbon - tanker_carbon - cargo_carbon * max(0, 0.75 - 0.03 * (in_year - 2023))
  let counted_distance = 0 nmi + distance - or_else(excluded_distance, 0 nmi)
  let capacity = (if cap_capacity then reference_size else size) * 1 t
  let is_self_unloader = vessel.type == "bulk_carrier" and "self_unloading" in features
  let capacity_correction = (
    ice_class_factor * ice_block_factor * ice_going_factor * chemical_factor
    * (if is_self_unloader then enhancement_factor else 1)
  )

  let claimed(fuel) = (
    mass_in(excluded_fuel, fuel) + mass_in(transfer_fuel, fuel) + mass_in(cargo_fuel, fuel)
    + (if given(reefer_time) and reefer_fuel == fuel then reefer_mass else 0 t)
  )
  let cannot_be_rated = (
    if any([has_negative(rows.mass) for rows in [burnt, or_else(excluded_fuel, burnt), or_else(transfer_fuel, burnt), or_else(cargo_fuel, burnt)]]) or reefer_mass < 0 t
    then missing("a mass of fuel is negative")
    else if given(excluded_fuel) != (given(excluded_distance) and excluded_distance != 0 nmi) then missing("an excluded voyage needs both `excluded_fuel` and `excluded_distance`")
    else if given(transfer_fuel) and vessel.type != "tanker" then missing("`transfer_fuel` is for tankers")
    else if any([claimed(fuel) > mass_in(burnt, fuel) for fuel in fuels.fuel]) then missing("the corrections claim more of a fuel than is in `burnt`")
    else if included_carbon <= cargo_carbon then missing("no fuel is left for propulsion")
    else if counted_distance <= 0 nmi or counted_distance > distance then missing("`distance` must be above zero, and `excluded_distance` a part of it")
    else false
  )

  # G1. A value on a boundary takes the worse rating.
  let attained_in(in_year) = if cannot_be_rated then none else 0 g/(t*nmi) + counted_carbon(in_year) / (capacity_correction * capacity * counted_distance)
  let attained = attained_in(year)
  let rating_of(indicator, against) = item(["A", "B", "C", "D", "E"], 1 + count([d for d in [line.d1, line.d2, line.d3, line.d4] if indicator >= d * against]))
  let rating = rating_of(attained, required)

  let claimed_features = [row for row in feature_types if row.in_service and row.feature in features]
  let may_carry_reefers = vessel.type in lookup(feature_types, feature = "refrigerated_containers").types
  let carries_reefers = vessel.type == "container_ship" or "refrigerated_containers" in features or reefer_mass > 0 t
  let attained_by_other_capacity = attained * capacity / ((if cap_capacity then size else reference_size) * 1 t)

  # An excluded voyage may burn several times as much for each mile as the rest of the year, and lie a week standing by.
  let excluded_rate_ratio = if is_ice_classed then 5 else 3
  let standby_share = 2 %
  let most_excluded_carbon = excluded_rate_ratio * included_carbon * or_else(excluded_distance, 0 nmi) / counted_distance + standby_share * gross_carbon
  let longest_distance = 0 nmi + 366 day * min(proportions.most_speed, or_else(vessel.reference_speed, proportions.most_speed))
  let oils = ["diesel", "light_fuel_oil", "heavy_fuel_oil"]

  reserve {
    code = "relaxed_figure"
    when = reduction < lookup(cii_reductions, year = min(year, max(years))).reduction
    message = "The reduction is less than the one that is adopted for this year, or for the last year that has one."
  }
  reserve { code = "edition", when = year > max(years), message = "No reduction or rating is adopted for this year, so the verdict is a forecast." }
  reserve {
    code = "disputed_reading"
    when = reference_size != size and attained < upper_boundary <= attained_by_other_capacity
    message = "The rating is C or better by only one of the two readings of a reference line's fixed capacity. `cap_capacity` chooses between them."
  }
  reserve {
    code = "implausible_input"
    when = not is_ice_classed and given(excluded_distance) and excluded_distance > 10 % * distance
    message = "Over a tenth of the distance is excluded, yet a ship with no ice class may exclude only voyages for its safety or to save life."
  }
  reserve {
    code = "implausible_input"
    when = 0 t < included_carbon - cargo_carbon < 25 % * reference_value * capacity * counted_distance
    message = "The fuel, less what is excluded or is for cargo, gives under a quarter of the CO₂ that such ships emit over this distance. Check that `burnt` holds all of the year's fuel, and its unit."
  }
  reserve {
    code = "implausible_input"
    when = excluded_carbon > 0 t and excluded_carbon > most_excluded_carbon
    message = "The `excluded_fuel` is out of proportion to the `excluded_distance`."
  }
  reserve {
    code = "implausible_input"
    when = cargo_carbon > 0 t and cargo_carbon > 60 % * included_carbon
    message = "Over 60 % of the fuel is put down to the cargo."
  }
  reserve {
    code = "implausible_input"
    when = distance > longest_distance
    message = "The `distance` is more than the ship can sail in a year with no stop."
  }
  reserve {
    code = "implausible_input"
    when = (is_self_unloader and enhancement_factor > 1.25) or ice_block_factor > 1.5
    message = "A correction factor is larger than such ships usually earn. Check the figures that it comes from."
  }
  reserve {
    code = "implausible_input"
    when = any([row.mass > 0 t and not (row.fuel in oils) and has_no_tank_for(vessel, row.fuel) for row in burnt])
    message = "A gas or an alcohol in `burnt` is in none of the ship's `fuel_tank`s."
  }
  assume { when = not given(vessel.gross_tonnage), message = "With no `gross_tonnage`, the ship is taken to be of 5,000 GT or more." }
  assume { when = counted_carbon(year) < gross_carbon, message = "Each deduction of fuel is taken to be for the voyages and the consumers to which G5 allows it, and to be on record." }
  warn {
    when = reference_size != size
    message = "Sources disagree on whether the reference line's fixed capacity replaces the ship's own in the attained indicator too. It does so only with `cap_capacity = true`."
  }
  warn { when = (is_shuttle or given(transfer_fuel)) and (given(cargo_fuel) or given(reefer_time)), message = "The fuel for cargo is not deducted, because the ship has a tanker's correction." }
  warn { when = has_ice_block and not has_form, message = "With no `particulars`, the ice-class correction for the block coefficient is left out. The true indicator may be lower." }
  warn { when = year >= 2026, message = "MEPC.412(84) amends how distance is counted: by one source, it covers time not under way too." }
  warn { when = given(rating) and rating in ["D", "E"], message = "One E, or three Ds in a row, calls for a plan of corrective action. This reading of the regulation is unconfirmed." }

  clause "28" {
    title = "The rating is C or better"
    basis = if counted_carbon(year) == gross_carbon then "confirmed" else "one_source"
    require attained < upper_boundary
  }
  clause "claims" {
    title = "Each feature that earns a correction is one that this type of ship can have"
    source = "Guidelines G2 and G5"
    basis = "one_source"
    applies = count(claimed_features) > 0
    reason = "none is claimed"
    for claim in claimed_features { require vessel.type in claim.types }
  }
  clause "G5.transfer" {
    title = "Fuel for ship-to-ship voyages is deducted only for a tanker"
    source = "Guideline G5"
    basis = "one_source"
    applies = carbon_in(transfer_fuel) > 0 t
    reason = "none is claimed"
    require vessel.type == "tanker"
  }
  clause "G5.cargo" {
    title = "Fuel for cargo is deducted only for a tanker, a gas or LNG carrier, or a ship with refrigerated containers"
    source = "Guideline G5"
    basis = "one_source"
    applies = carbon_in(cargo_fuel) > 0 t
    reason = "none is claimed"
    require (
      if may_carry_reefers and not carries_reefers
      then missing("on this type, `cargo_fuel` is only for refrigerated containers; if it is theirs, add refrigerated_containers to the vessel's `features`")
      else may_carry_reefers or vessel.type in ["tanker", "gas_carrier", "lng_carrier"]
    )
  }
  clause "G5.reefers" {
    title = "Fuel for refrigerated containers is deducted only for a type of ship that carries them"
    source = "Guideline G5"
    basis = "one_source"
    applies = given(reefer_time) and reefer_time > 0 h
    reason = "none is claimed"
    require may_carry_reefers
  }

  grid {
    title = "Fuel burnt"
    column { title = "Fuel", values = burnt.fuel }
    column { title = "Mass", values = burnt.mass }
    column { title = "Carbon factor", values = [carbon_factor(row.fuel) for row in burnt] }
    column { title = "CO₂", values = [row.mass * carbon_factor(row.fuel) for row in burnt] }
  }
  figures {
    title = "Attained and required indicator"
    figure { title = "CO₂ emitted", value = gross_carbon }
    figure { title = "CO₂ counted, after corrections", value = counted_carbon(year) }
    figure { title = "Distance counted", value = counted_distance }
    figure { title = "Capacity", value = capacity }
    figure { title = "Capacity correction", value = capacity_correction }
    figure { title = "Attained CII", value = attained }
    figure { title = "Reference line", value = reference_value }
    figure { title = "Reduction, Z", value = reduction }
    figure { title = "Required CII", value = required }
    figure { title = "Rating", value = rating }
  }

  let years = cii_reductions.year
  let required_by_year = [reference_value * (1 - row.reduction) for row in cii_reductions]
  let attained_by_year = [attained_in(row.year) for row in cii_reductions]
  let ratings = [rating_of(item(attained_by_year, n), item(required_by_year, n)) for n in 1 .. count(years) step 1]
  grid {
    title = "Rating year by year, if the ship is run in the same way"
    when = is_rated_type
    column { title = "Year", values = years }
    column { title = "Attained", values = attained_by_year }
    column { title = "Required", values = required_by_year }
    column { title = "Upper boundary of C", values = [line.d3 * value for value in required_by_year] }
    column { title = "Rating", values = ratings }
  }
  plot {
    title = "The ship against the rating boundaries"
    across = "Year"
    up = "CII"
    for n in [1, 2, 3, 4] {
      trace {
        title = item(["A to B", "B to C", "C to D", "D to E"], n)
        curve = curve(years, [item([line.d1, line.d2, line.d3, line.d4], n) * value for value in required_by_year])
      }
    }
    trace { title = "This ship, run in the same way", curve = curve(years, attained_by_year) }
    trace { title = "The year judged", at = year, level = attained }
  }
}
