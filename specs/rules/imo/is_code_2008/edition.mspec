# The Code is for ships laid down on or after 1 July 2010: SOLAS II-1/5.1, and regulation 1 of the Load Lines Convention.

reserve {
  code = "edition"
  when = given(build_date(stability.loading.vessel)) and build_date(stability.loading.vessel) < date("2010-07-01")
  message = "Its dates are before 1 July 2010, from when a keel comes under the 2008 IS Code. An older ship's standard is her Administration's, such as resolution A.749(18)."
  advice = "Give the `keel_date` if it was later. Otherwise judge the ship by her own standard, or have the Administration agree to this one."
  subject = stability.loading.vessel
}
assume {
  when = not given(stability.loading.vessel.keel_date)
  message = "The vessel has no `keel_date`, and is taken to be under the 2008 IS Code."
}
