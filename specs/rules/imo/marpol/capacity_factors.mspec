# Part of `eedi`, `eexi` and `cii`: the ship's form, and the corrections to capacity that all three allow.
# Paragraph numbers are those of MEPC.364(79). Each rule says whether it `uses_form`.

let particulars = vessel.particulars
let features = or_else(particulars.features, [])
let tonnes = vessel.deadweight / 1 t

let has_form = given(particulars.summer_draught) and (
  given(vessel.hull) or (given(particulars.length) and given(particulars.breadth) and given(particulars.displacement_volume))
)
let draught = particulars.summer_draught
let length = if given(particulars.length) or not given(vessel.hull) then particulars.length else vessel.fore_perpendicular - vessel.aft_perpendicular
let breadth = if given(particulars.breadth) or not given(vessel.hull) then particulars.breadth else waterline(vessel, draught).breadth
let volume = if given(particulars.displacement_volume) or not given(vessel.hull) then particulars.displacement_volume else waterline(vessel, draught).volume
let block_coefficient = volume / (length * breadth * draught)

# 2.2.11.1 and 2.2.19: ice class.
let is_ice_classed = given(vessel.ice_class)
let ice = lookup(ice_classes, ice_class = vessel.ice_class)
let ice_class_factor = if is_ice_classed then ice.constant + ice.over_deadweight / tonnes else 1
let has_ice_block = is_ice_classed and vessel.type in ["bulk_carrier", "tanker", "general_cargo"]
let usual_block_coefficient = (
  if has_ice_block then item([row.coefficient for row in ice_block_coefficients if row.type == vessel.type and row.lower <= tonnes], 1) else none
)
let ice_block_factor = (
  if not (has_ice_block and has_form) then 1
  else if block_coefficient < 0.4 or reference_block_coefficient > 1
  then missing("the ship's block coefficient is below 0.4, or the reference one above 1; check its `particulars`")
  else max(1, reference_block_coefficient / block_coefficient)
)
let ice_going_factor = if is_ice_classed then ice.going_factor else 1

# 2.2.11.2: voluntary structural enhancement.
let gain_over_deadweight(without) = (
  if not given(without) then 1
  else if without < vessel.deadweight then missing("a deadweight without an enhancement or its gear is less than the ship's own")
  else without / vessel.deadweight
)
let enhancement_factor = gain_over_deadweight(particulars.unenhanced_deadweight)

# 2.2.12.1: chemical tankers.
let cargo_ratio = tonnes / (particulars.cargo_volume / 1 m^3)
let chemical_factor = if vessel.type == "tanker" and "chemical_tanker" in features and cargo_ratio < 0.98 then cargo_ratio^-0.7 - 0.014 else 1
reserve {
  code = "implausible_input"
  when = chemical_factor > 1 and cargo_ratio < 0.6
  message = "The `cargo_volume` earns a large correction, but is more than a chemical tanker of this deadweight has."
  subject = vessel
}

warn {
  when = has_ice_block and has_form and vessel.type == "tanker" and 10_000 <= tonnes < 55_000
  message = "Sources disagree on the reference block coefficient of an ice-classed tanker of this size: 0.78 or 0.80 below 25,000 t, and 0.80 or 0.82 above. The default is the lesser, which gives less credit; `reference_block_coefficient` sets it."
}
let has_unfit_form = has_form and given(vessel.deadweight) and (vessel.deadweight >= volume * 1025 kg/m^3 or block_coefficient > 1)
reserve {
  code = "implausible_input"
  when = uses_form and has_unfit_form
  message = "A correction rests on particulars that do not fit together: the deadweight is more than the displacement, or the block coefficient is above 1."
  subject = vessel
}
reserve {
  code = "relaxed_figure"
  when = has_ice_block and has_form and reference_block_coefficient > usual_block_coefficient
  message = "The reference block coefficient is above the guidelines' figure for this ship."
}
warn {
  when = not uses_form and has_unfit_form
  message = "The particulars do not fit together: the deadweight is more than the displacement, or the block coefficient is above 1."
}
