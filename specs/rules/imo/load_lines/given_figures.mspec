# Part of the rule `freeboard`: figures that were given, and are better than the vessel's own.

reserve {
  code = "relaxed_figure"
  when = given(vessel.hull) and given(vessel.deck_edge) and (
    deck_edge_excess(vessel, hull_stretch(vessel, length)) > 0.02 * moulded_depth
    or deck_edge_excess(vessel, (hull_x(vessel, length, 0.45), hull_x(vessel, length, 0.55))) > 0.01 * moulded_depth
  )
  message = "The vessel's `deck_edge` stands above the hull's side, so it may hide a well or overstate the depth."
  advice = "Let the `deck_edge` follow the deck, with a point at each step, or leave it out."
}
reserve {
  code = "relaxed_figure"
  when = given(vessel.hull) and count(sheer) == 7 and (
    aft_mean(sheer) > aft_mean(hull_sheer(vessel, length)) + 0.005 * moulded_depth
    or forward_mean(sheer) > forward_mean(hull_sheer(vessel, length)) + 0.005 * moulded_depth
    or bow_sheer > counted_at_bow(hull_sheer(vessel, length)) + 0.01 * moulded_depth
  )
  message = "The check is given more sheer than the hull has."
  advice = "Leave `sheer` out, or give the hull its sheer."
}
reserve {
  code = "relaxed_figure"
  when = given(vessel.hull) and given(bow_height) and barge == "no" and bow_height > bow_deck - draught + 0.01 * moulded_depth
  message = "The check is given a greater bow height than the hull and its superstructures have."
  advice = "Leave `bow_height` out, or declare the forecastle as a `superstructure`."
}
reserve {
  code = "relaxed_figure"
  when = given(vessel.hull) and given(forward_side_area) and barge == "no" and forward_side_area > 1.02 * side_area_above(draught)
  message = "The check is given a greater side area forward than the hull and its superstructures have."
  advice = "Leave `forward_side_area` out, or declare the forecastle as a `superstructure`."
}
reserve {
  code = "relaxed_figure"
  when = given(vessel.hull) and (
    breadth > 1.02 * breadth_at(vessel, hull_x(vessel, length, 0.5))
    or least_depth < 0.98 * min(moulded_depth - max(hull_depth(vessel, length) - hull_least_depth(vessel), 0 m), hull_least_depth(vessel))
    or forward_waterplane_coefficient > hull_waterplane(vessel, length, breadth, least_depth) + 0.02
    or deck_recess_volume < 0.98 * recess_volume(vessel)
  )
  message = "The check is given a greater breadth or forward waterplane coefficient, or a smaller least depth or deck recess, than the hull has."
  advice = "Leave that input out, or mend the hull."
}
reserve {
  code = "relaxed_figure"
  when = deck_thickness > max(50 mm, length / 3000)
  message = "The `deck_thickness` is more than a deck's plating has, and all of it counts as freeboard."
  advice = "Give the thickness of the deck's plating at the side: regulation 3(6)."
}
reserve {
  code = "left_out"
  when = given(summer_draught) and given(vessel.particulars) and given(vessel.particulars.summer_draught) and vessel.particulars.summer_draught > summer_draught + 1 mm
  message = "The vessel's `particulars` have a deeper summer draught than the one that the check was given."
  advice = "Give both the same moulded draught."
}
