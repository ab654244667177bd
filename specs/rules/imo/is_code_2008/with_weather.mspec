reserve {
  code = "not_judged"
  when = true
  message = "The weather criterion applies to this ship as well, and no check judges this loading by it."
  advice = "Add a check of `imo.is_code_2008.weather`."
  subject = stability.loading
  covered_by = ["imo.is_code_2008.weather"]
}
