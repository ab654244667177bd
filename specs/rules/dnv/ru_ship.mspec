# DNV-RU-SHIP Pt.4 Ch.8, as Mindykowski et al. (2024) quote the edition of July 2022. The rules' own text has not been
# seen, so clauses go by name: the paper's figures are thought to stand in Sec.2 [1.2.4] to [1.2.7].

# The recovery figures are those of IACS UR E13 and E5, and are unconfirmed for DNV. So is `single_harmonic`.
rule ac_power_quality(
  quality: power_quality,
  system: one_of("main", "emergency") = "main",
  recovery_band: number = if system == "main" then 3 % else 4 %,
  recovery_time: time = if system == "main" then 1.5 s else 5 s,
  frequency_recovery_time = 5 s,
  single_harmonic = 5 %,
  accept_flaws = false
) {
  title = "Quality of an AC supply"
  source = "DNV-RU-SHIP Pt.4 Ch.8 Sec.2"
  edition = "July 2022"
  basis = "one_source"
  prescribed = ["recovery_band", "recovery_time", "frequency_recovery_time", "single_harmonic"]
  applies = is_ac
  reason = "the network is DC"

  let steady_voltage = if system == "main" then (-2.5, 2.5) % else (-3.5, 3.5) %
  let transient_voltage = (-15, 20) %
  let frequency_recovery_basis = if quality.frequency_low >= -5 % and quality.frequency_high <= 5 % then "one_source" else "unconfirmed"
  let is_steady = quality.voltage_low >= item(steady_voltage, 1) and quality.voltage_high <= item(steady_voltage, 2)

  import "../parts/power_record.mspec"

  assume { when = true, message = "The voltage is taken to be that of the switchboard. The drop from there to each consumer is not judged." }
  reserve {
    code = "relaxed_figure"
    when = recovery_band > (if system == "main" then 3 % else 4 %) or recovery_time > (if system == "main" then 1.5 s else 5 s)
    message = "The voltage is allowed a wider band or a longer time to recover than the rule's."
  }
  reserve { code = "relaxed_figure", when = frequency_recovery_time > 5 s, message = "The frequency is allowed more than 5 s to recover." }
  reserve { code = "relaxed_figure", when = single_harmonic > 5 %, message = "A single harmonic is allowed more than 5 %." }

  clause "steady voltage" {
    title = "Voltage stays in its steady band, or is back there in the recovery time"
    basis = if is_steady then "one_source" else "unconfirmed"
    require quality.voltage_recovery(item(steady_voltage, 1), item(steady_voltage, 2), recovery_time) <= recovery_time
  }

  clause "transient voltage" {
    title = "Voltage in transients"
    require quality.voltage_low >= item(transient_voltage, 1)
    require quality.voltage_high <= item(transient_voltage, 2)
  }

  clause "recovery" {
    title = "Time for the voltage to recover from a transient"
    basis = "unconfirmed"
    require quality.voltage_recovery(-recovery_band, recovery_band, recovery_time) <= recovery_time
  }

  import "../parts/voltage_bands.mspec"
  import "../parts/frequency_limits.mspec"

  clause "distortion" {
    title = "Total harmonic distortion of the voltage"
    require quality.thd <= 8 %
  }

  clause "single harmonic" {
    title = "Largest single harmonic"
    basis = "unconfirmed"
    require quality.largest_harmonic <= single_harmonic
  }

  clause "current" {
    title = "Distortion of the current"
    applies = false
    reason = "DNV sets no limit on it"
  }
}

# `charging` says whether the equipment is connected while the battery is charged.
rule battery_power_quality(quality: power_quality, charging: boolean, accept_flaws = false) {
  title = "Quality of a DC supply from batteries"
  source = "DNV-RU-SHIP Pt.4 Ch.8 Sec.2"
  edition = "July 2022"
  basis = "one_source"
  prescribed = []
  applies = not is_ac
  reason = "the network is AC"

  let voltage_band = if charging then (-25, 30) % else (-25, 20) %

  import "../parts/power_record.mspec"
  import "../parts/direct_limits.mspec"

  assume { when = true, message = "The network is taken to be fed by batteries. `iacs.ur_e5.dc_power_quality` has the narrower band of any other." }
  reserve {
    code = "disputed_reading"
    when = -25 % <= quality.voltage_low < -15 %
    advice = "Look the limit up in the rules. It does not bear on a board other than the main one."
    message = "An unconfirmed reading of the rules holds the main board of a battery-powered ship to -15 %, which this is below."
  }
}
