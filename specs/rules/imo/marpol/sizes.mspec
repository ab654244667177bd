# Part of `eedi`, `eexi`, `cii` and `minimum_power`: whether the ship's deadweight, tonnage and power fit together.

let proportions = lookup(usual_proportions, type = vessel.type)
let has_proportions = vessel.type in usual_proportions.type
let rated_power = sum(0 kW, [power for powers in [vessel.main_engines.mcr, vessel.shaft_motors.power] for power in powers if given(power)])
let has_unfit_tonnage = (
  has_proportions and given(vessel.deadweight) and given(vessel.gross_tonnage)
  and not (proportions.least_tonnes * vessel.gross_tonnage <= vessel.deadweight / 1 t <= proportions.most_tonnes * vessel.gross_tonnage)
)
let most_power_per_ton = 100 kW
let has_unfit_power = has_proportions and (
  (given(vessel.deadweight) and rated_power > proportions.most_power * vessel.deadweight)
  or (given(vessel.gross_tonnage) and rated_power > most_power_per_ton * vessel.gross_tonnage)
)

# No reservation is raised where a rule does not apply, so a slip that makes the ship too small leaves that undecided.
let unless_size_slipped(is_covered) = (
  if is_covered then true
  else if has_unfit_tonnage then missing("`deadweight` and `gross_tonnage` are out of proportion for this type of ship; check both")
  else if has_unfit_power then missing("`deadweight` or `gross_tonnage` is too small for a ship of this power; check both")
  else false
)
let is_as_large_as(least) = unless_size_slipped(not given(vessel.gross_tonnage) or vessel.gross_tonnage >= least)

reserve {
  code = "implausible_input"
  when = has_unfit_tonnage
  message = "The `deadweight` and the `gross_tonnage` are out of proportion for this type of ship."
  subject = vessel
}
