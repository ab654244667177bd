# IACS UR E13, 4.4: the voltage regulation of a generator.

# `load_step` says whether the record holds the test's sudden change of load: by default, 60 % of the rated current at
# a power factor of 0.4 or less, switched on and then off.
rule voltage_regulation(
  quality: power_quality,
  system: one_of("main", "emergency") = "main",
  load_step: boolean = none,
  accept_flaws = false
) {
  title = "Voltage regulation of a generator"
  source = "IACS UR E13, 4.4"
  edition = "An unofficial copy, of unknown revision"
  basis = "one_source"
  prescribed = []
  applies = is_ac
  reason = "the network is DC"

  let steady_voltage = if system == "main" then (-2.5, 2.5) % else (-3.5, 3.5) %
  let transient_voltage = (-15, 20) %
  let recovery_band = if system == "main" then 3 % else 4 %
  let recovery_time = if system == "main" then 1.5 s else 5 s

  import "../parts/power_record.mspec"

  assume { when = true, message = "The supply is taken to be one generator on its own, and its steady voltage to be measured from no load to full load." }
  reserve {
    code = "implausible_input"
    when = given(load_step) and load_step and quality.voltage_high - quality.voltage_low < 1 %
    message = "The voltage moves by less than 1 %, which is too little for the test's step of load."
    advice = "Check that the measurement covers the step, on and off."
  }

  clause "test" {
    title = "The record holds the test's step of load"
    require if given(load_step) and load_step then true else missing("the rule is about a sudden change of load; write `load_step = true` if the record holds one")
  }

  clause "steady voltage" {
    title = "Voltage stays in its steady band, or is back there in the recovery time"
    require quality.voltage_recovery(item(steady_voltage, 1), item(steady_voltage, 2), recovery_time) <= recovery_time
  }

  clause "transient voltage" {
    title = "Voltage after a sudden change of load"
    require quality.voltage_low >= item(transient_voltage, 1)
    require quality.voltage_high <= item(transient_voltage, 2)
  }

  clause "recovery" {
    title = "Time for the voltage to recover"
    require quality.voltage_recovery(-recovery_band, recovery_band, recovery_time) <= recovery_time
  }

  import "../parts/voltage_bands.mspec"
}
