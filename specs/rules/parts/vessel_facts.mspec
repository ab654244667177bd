# What the stability and strength packs ask of a vessel, before they judge it.

let has_feature(vessel, feature) = given(vessel.particulars) and given(vessel.particulars.features) and feature in vessel.particulars.features

# A vessel that states no type may be of any.
let may_be_one_of(vessel, types) = not given(vessel.type) or vessel.type in types

# With no keel date, the keel may have been laid as early as the contract, and was laid before the delivery.
let build_date(vessel) = if given(vessel.keel_date) then vessel.keel_date else if given(vessel.contract_date) then vessel.contract_date else vessel.delivery_date

# A skeg or a bar keel may hang below the baseline. Just under it, such a part has next to no waterplane.
let has_only_a_skeg_below(vessel, draught) = (
  draught > 0 m and keel_height(vessel) < -0.01 * draught
  and waterline(vessel, -0.01 * draught).area <= 0.06 * waterline(vessel, draught).area
)
let has_baseline_at_keel(vessel, draught) = abs(keel_height(vessel)) <= 0.05 * abs(draught) or has_only_a_skeg_below(vessel, draught)

# The height of the bottom above the baseline, leaving out a skeg.
let moulded_keel(vessel, draught) = if has_only_a_skeg_below(vessel, draught) then 0 m else keel_height(vessel)
