# What each guideline here has in common.

applies = stability.is_transverse and not stability.damaged and may_be_one_of(stability.loading.vessel, ["pontoon", "other"])
reason = "it is for an intact floating building; a ship is judged by `imo.is_code_2008`, and a flooded loading by a damage rule"

warn { when = abs(stability.upright.trim) > 1 deg, message = "The float also trims, which the limit on heel leaves out." }
reserve {
  code = "left_out"
  when = not given(heeling_moment)
  message = "No `heeling_moment` is given, so the wind alone heels the building, with no people, snow or stores to one side."
  advice = "Give the moment of the guideline's live loads, or `heeling_moment = 0 kN*m` if it has none."
}
reserve { code = "left_out", when = wind_pressure <= 0 Pa, message = "No wind heels the building.", advice = "Give the `wind_pressure` of the site." }

for side in stability.sides {
  reserve {
    code = "opening_under_water"
    when = floods_under(side, heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment))
    message = "At the heel that the wind and the live loads give, an opening is under water, and flooding through it is not modelled."
  }
}
