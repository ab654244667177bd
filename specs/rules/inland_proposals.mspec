# Two proposed energy indices for inland cargo vessels, as Momčilović gives them in Polish Maritime Research.
# Neither is a regulation. Water is shallow below 7.5 m.

let carbon_factor = 3.206
let dry_cargo_types = ["bulk_carrier", "general_cargo", "container_ship", "other"]
let other_cargo_types = ["tanker", "gas_carrier", "lng_carrier", "reefer", "combination_carrier", "vehicle_carrier", "ro_ro_cargo"]

# Method 2 of the paper. `speed_over_ground` is upstream, at the power that the method fixes, which is `delivered_power`.
rule dst(vessel: vessel, depth: length, current: speed, speed_over_ground: speed, tightening = 0 %) {
  title = "Proposed inland energy index of DST (a proposal, not a regulation)"
  source = "Momčilović, Polish Maritime Research, table 2"
  edition = "Proposal"
  basis = "one_source"
  prescribed = []
  applies = not given(vessel.type) or vessel.type in dry_cargo_types
  reason = "the proposal is for self-propelled vessels with dry cargo or containers; `inland_proposals.belgrade` is for other cargo too"

  let is_shallow = depth < 7.5 m
  let tonnes = vessel.deadweight / 1 t
  let stream = current / 1 km/h
  let breadth = vessel.particulars.breadth
  let draught = vessel.particulars.summer_draught
  let length = vessel.particulars.length

  let delivered_power = tonnes * 1 kW * (if is_shallow then 0.375 + 0.0625 * exp(-0.13 * breadth / 1 m) - 0.5 * exp(-depth / 2.8 m) else 0.262)
  let attained = 0 g/(t*km) + (
    if speed_over_ground <= 0 km/h or depth <= 0 m then missing("the speed and the depth must be above zero")
    else carbon_factor * 220 g/kWh * delivered_power / (speed_over_ground * vessel.deadweight)
  )
  let baseline = 1 g/(t*km) * (
    if given(draught) and not (2 m <= draught <= (if is_shallow then 2.8 m else 3.2 m) and depth >= 1.4 * draught)
    then missing("the proposal is for draughts of 2 to 2.8 m in shallow water and to 3.2 m in deep, and depths of 1.4 draughts or more")
    else if is_shallow and not (5 m <= breadth <= 17 m and (not given(length) or 40 m <= length <= 135 m))
    then missing("in shallow water the proposal is for lengths of 40 to 135 m and breadths of 5 to 17 m")
    else if not is_shallow then 10 + 13 * exp(-tonnes / 470) + 8 * exp(-tonnes / 4500)
    else if 2 <= stream <= 8 and depth >= 3.5 m and 250 <= tonnes <= 6000
    then 21 + 0.7 * stream + 0.28 * stream^2 + (11 + 0.78 * stream - 0.46 * stream^2 + 0.154 * stream^3) * exp(-tonnes / 800)
    else missing("in shallow water the proposal has a limit only for depths from 3.5 m, currents of 2 to 8 km/h and deadweights of 250 to 6,000 t")
  )
  let required = if 0 % <= tightening < 100 % then baseline * (1 - tightening) else missing("`tightening` must be from 0 % to below 100 %")

  assume { when = true, message = "The vessel is taken to carry dry cargo or containers, at a draught of 1.5 propeller diameters." }
  warn { when = true, message = "This index is a proposal. No authority requires it." }
  reserve {
    code = "left_out"
    when = not given(draught) or (is_shallow and not given(length))
    message = "With no draught or length in its `particulars`, the vessel may be outside the proposal's range."
    advice = "Give `summer_draught` and `length` in the vessel's `particulars`."
    subject = vessel
  }
  reserve {
    code = "outside_range"
    when = not is_shallow and not (250 <= tonnes <= 6000)
    message = "The proposal was drawn up for inland vessels, and names deadweights of 250 to 6,000 t."
  }

  clause "proposal" {
    title = "The attained index is within the proposed limit"
    require attained <= required
  }
}

# Method 1 of the paper. `speed` is through the water, and `brake_power` is what that speed takes.
rule belgrade(vessel: vessel, depth: length, speed: speed, brake_power: power, tightening = 0 %) {
  title = "Proposed inland energy index of the University of Belgrade (a proposal, not a regulation)"
  source = "Momčilović, Polish Maritime Research, table 1"
  edition = "Proposal"
  prescribed = []
  applies = not given(vessel.type) or vessel.type in dry_cargo_types or vessel.type in other_cargo_types
  reason = "the proposal is for self-propelled cargo vessels"

  let is_shallow = depth < 7.5 m
  let tonnes = vessel.deadweight / 1 t
  let depth_froude_number = speed / sqrt(9.81 m/s^2 * depth)
  let inverse = 1 / depth_froude_number

  let attained = 0 g/(t*km) + (
    if speed > 0 km/h and brake_power > 0 kW then carbon_factor * 200 g/kWh * brake_power / (speed * vessel.deadweight)
    else missing("the speed and the power must be above zero")
  )
  let shallow_limit = (
    if 0.4 <= depth_froude_number <= 0.65 and 10 km/h <= speed <= 22 km/h
    then (93.712 * inverse^3 - 516.38 * inverse^2 + 886.54 * inverse - 414.86) * tonnes^(-0.4181 * inverse^3 + 2.5716 * inverse^2 - 5.2767 * inverse + 3.3485)
    else missing("in shallow water the proposal has a limit only for speeds of 10 to 22 km/h and depth Froude numbers of 0.4 to 0.65")
  )
  let deep_limit = exp(interpolate(deep_fit.speed, [ln(row.a * tonnes^row.c) for row in deep_fit], speed))
  let baseline = 1 g/(t*km) * (
    if depth <= 0 m or (given(vessel.particulars.summer_draught) and depth <= vessel.particulars.summer_draught) then missing("the water must be deeper than the draught")
    else if not (100 <= tonnes <= 3000) then missing("the proposal is for deadweights of 100 to 3,000 t") else if is_shallow then shallow_limit else deep_limit
  )
  let required = if 0 % <= tightening < 100 % then baseline * (1 - tightening) else missing("`tightening` must be from 0 % to below 100 %")

  warn { when = true, message = "This index is a proposal. No authority requires it." }
  assume { when = not given(vessel.type), message = "With no `type`, the vessel is taken to be a self-propelled cargo vessel." }
  reserve {
    code = "outside_range"
    when = not is_shallow and not (1260 <= tonnes <= 2780)
    message = "The limit in deep water is a fit to four vessels of 1,260 to 2,780 t, and this one is outside them."
  }
  warn {
    when = not is_shallow
    message = "The paper's formula for deep water does not give its own results. This limit is a fit to its table 5, for four vessels of 1,260 to 2,770 t in 8 m of water."
  }

  clause "proposal" {
    title = "The attained index is within the proposed limit"
    basis = if is_shallow then "one_source" else "unconfirmed"
    require attained <= required
  }
}

let deep_fit = table {
  | speed [km/h] | a     | c       |
  | 10           | 33.05 | -0.2728 |
  | 12           | 37.52 | -0.2634 |
  | 14           | 46.20 | -0.2630 |
  | 16           | 53.33 | -0.2553 |
  | 18           | 60.34 | -0.2448 |
  | 20           | 65.81 | -0.2221 |
}
