# Regulation 2(7). With no keel date, the other dates show whether the keel may have been laid before 2005.
let is_of_earlier_edition(vessel) = (
  if given(vessel.keel_date) then vessel.keel_date < date("2005-01-01")
  else (given(vessel.contract_date) and vessel.contract_date < date("2005-01-01")) or (given(vessel.delivery_date) and vessel.delivery_date < date("2007-01-01"))
)

# Regulation 3, as far as the hull can tell.
let hull_least_depth(vessel) = least_depth_along(
  vessel, (0.9 * vessel.aft_perpendicular + 0.1 * vessel.fore_perpendicular, 0.1 * vessel.aft_perpendicular + 0.9 * vessel.fore_perpendicular)
)
let ruling_waterline(vessel) = moulded_waterline(vessel, 0.85 * hull_least_depth(vessel))

# 3(1)(c): where the stem is hollow above that waterline, as over a bulb, the length ends at its aftermost point.
let stem_contour(vessel, depth) = [moulded_waterline(vessel, share * depth).fore for share in [0.85, 0.885, 0.92, 0.955, 0.99]]
let foot_or_hollow(contour) = if min(contour) < item(contour, count(contour)) then min(contour) else item(contour, 1)
let stem_x(vessel) = foot_or_hollow(stem_contour(vessel, hull_least_depth(vessel)))
let hull_x(vessel, length, share) = stem_x(vessel) - (1 - share) * length
let hull_length(vessel, rudder_stock) = max(
  0.96 * (stem_x(vessel) - ruling_waterline(vessel).aft),
  if given(rudder_stock) then stem_x(vessel) - rudder_stock else 0 m
)
let hull_deck(vessel, length, share) = freeboard_deck_height(vessel, hull_x(vessel, length, share))
let hull_stretch(vessel, length) = (hull_x(vessel, length, 0), hull_x(vessel, length, 1))

# 3(9): a dip is a well with gentle ramps, so the freeboard deck runs through its bottom.
let hull_dip(vessel, length) = if given(vessel.hull) then deck_dip(vessel, hull_stretch(vessel, length)) else 0 m
let hull_depth(vessel, length) = hull_deck(vessel, length, 0.5) - hull_dip(vessel, length)
let hull_waterplane(vessel, length, breadth, least_depth) = (
  moulded_waterline(vessel, 0.85 * least_depth, (hull_x(vessel, length, 0.5), hull_x(vessel, length, 1))).area / (breadth * length / 2)
)
let hull_block(vessel, length, breadth, least_depth) = moulded_waterline(vessel, 0.85 * least_depth).volume / (length * breadth * 0.85 * least_depth)

let is_of_type(vessel, types) = given(vessel.type) and vessel.type in types
let is_used_for(space, uses) = given(space.use) and space.use in uses

# Regulations 27(3) and 27(8)(d).
let spaces_too_tight(stability) = [
  space.name for space in stability.flooded if space.permeability < (if is_used_for(space, ["machinery"]) then 0.85 else 0.95)
]

# Regulation 27(13)(c) and (e).
let heel_allowed(afloat) = if afloat.freeboard > 0 m then 17 deg else 15 deg
let end_of_range(side) = min(side.vanishing_angle, side.flooding_angle)
let residual_range(side) = end_of_range(side) - (if given(side.heel) then side.heel else end_of_range(side))
let end_judged(side) = max(side.heel, min(end_of_range(side), side.heel + 20 deg))
