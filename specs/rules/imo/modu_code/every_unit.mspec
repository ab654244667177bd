# What the intact and the damage rule both ask of a unit.

assume { when = not given(stability.loading.vessel.keel_date), message = "The unit has no `keel_date`, and is taken to be under the 2009 Code." }
reserve {
  code = "edition"
  when = given(build_date(stability.loading.vessel)) and build_date(stability.loading.vessel) < date("2012-01-01")
  message = "Its dates are before 1 January 2012, from when a keel comes under the 2009 MODU Code. An older unit is under the Code of 1989 or 1979."
  advice = "Give the `keel_date` if it was later. Otherwise judge the unit by its own Code, or have the Administration agree to this one."
  subject = stability.loading.vessel
}
reserve {
  code = "relaxed_figure"
  when = min(stability.loading.vessel.shape_coefficient, stability.loading.vessel.windages.shape_coefficient) < 0.4
  message = "A `shape_coefficient` is below 0.4, which is that of a sphere and the least in the Code."
  subject = stability.loading.vessel
}
reserve {
  code = "not_judged"
  when = unit == "surface" and not has_every_axis(stability) and stability.survives and stability.upright.lwl < 2 * stability.upright.bwl
  message = "This hull is too short to be ship-shaped, so its critical axis need not be its length."
  advice = "Give the analysis axis = \"worst\"."
}

clause "3.2.1" {
  title = "The critical axis is found: the analysis has axis = \"worst\""
  applies = unit != "surface"
  reason = "a ship-shaped unit heels about its length"
  require max(stability.sides.axis) >= 165 deg and count(stability.sides) >= 12
}
