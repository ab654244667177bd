# IACS UR E24: harmonic distortion where there are harmonic filters. It sets no limit on a single harmonic.

# A filter for a single drive does not count for `filters`. `designed_for` is a higher distortion that all the
# equipment is designed for, with the calculation on board.
rule harmonic_distortion(quality: power_quality, filters: boolean = none, designed_for: number = none, accept_flaws = false) {
  title = "Harmonic distortion on busbars with filters"
  source = "IACS UR E24"
  edition = "Rev.1 (2018)"
  basis = "confirmed"
  prescribed = ["designed_for"]
  applies = is_ac and (not given(filters) or filters)
  reason = if is_ac then "there are no harmonic filters on the main busbars" else "the network is DC"

  import "../parts/power_record.mspec"

  clause "2" {
    title = "Total harmonic distortion of the voltage"
    require quality.thd <= (if given(designed_for) then designed_for else 8 %)
  }

  assume { when = not given(filters), message = "The main busbars are taken to have harmonic filters." }
  reserve {
    code = "relaxed_figure"
    when = given(designed_for) and 8 % < quality.thd <= designed_for
    message = "Distortion above 8 % is allowed only if all the equipment is designed for it, and the calculation is on board."
    advice = "Name that calculation in an `accept`, or lower the distortion."
  }
  reserve {
    code = "not_judged"
    when = true
    message = "The monitoring, the study of a filter's failure and the protection of sections 3 to 5 are not judged."
    advice = "Name the documents that show them in an `accept`."
    subject = quality.network
  }
}
