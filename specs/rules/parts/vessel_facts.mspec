# What the stability and strength packs ask of a vessel, before they judge it.

let has_feature(vessel, feature) = given(vessel.particulars) and given(vessel.particulars.features) and feature in vessel.particulars.features

# A vessel that states no type may be of any.
let may_be_one_of(vessel, types) = not given(vessel.type) or vessel.type in types

# With no keel date, the keel may have been laid as early as the contract, and was laid before the delivery.
let build_date(vessel) = if given(vessel.keel_date) then vessel.keel_date else if given(vessel.contract_date) then vessel.contract_date else vessel.delivery_date

let has_baseline_at_keel(vessel, draught) = abs(keel_height(vessel)) <= 0.05 * abs(draught)
