# IACS UR E5: the variations that equipment must tolerate. A generator must do better: see `iacs.ur_e13`.

rule ac_power_quality(quality: power_quality, accept_flaws = false) {
  title = "Voltage and frequency variations in an AC system"
  source = "IACS UR E5, table 1"
  edition = "Rev.1 (2005)"
  basis = "one_source"
  prescribed = []
  applies = is_ac
  reason = "the network is DC"

  let steady_voltage = (-10, 6) %
  let transient_voltage = (-20, 20) %
  let frequency_recovery_time = 5 s
  let frequency_recovery_basis = "one_source"

  import "../parts/power_record.mspec"

  assume { when = true, message = "These are the variations that equipment must tolerate. A generator is held to the narrower ones of `iacs.ur_e13`." }

  clause "steady voltage" {
    title = "Voltage stays within +6 % and -10 %, or is back there in the recovery time"
    require quality.voltage_recovery(-10 %, 6 %, 1.5 s) <= 1.5 s
  }

  clause "transient voltage" {
    title = "Voltage in transients"
    require quality.voltage_low >= -20 %
    require quality.voltage_high <= 20 %
  }

  import "../parts/voltage_bands.mspec"
  import "../parts/frequency_limits.mspec"
}

rule dc_power_quality(quality: power_quality, accept_flaws = false) {
  title = "Voltage variations in a DC system"
  source = "IACS UR E5, table 2"
  edition = "Rev.1 (2005)"
  basis = "one_source"
  prescribed = []
  applies = not is_ac
  reason = "the network is AC"

  let voltage_band = (-10, 10) %

  import "../parts/power_record.mspec"
  import "../parts/direct_limits.mspec"
}

# `charging` says whether the load is connected while the battery is charged.
rule battery_power_quality(quality: power_quality, charging: boolean, accept_flaws = false) {
  title = "Voltage variations in a battery system"
  source = "IACS UR E5, table 3"
  edition = "Rev.1 (2005)"
  basis = "one_source"
  prescribed = []
  applies = not is_ac
  reason = "the network is AC"

  import "../parts/power_record.mspec"

  assume { when = true, message = "The network is taken to be fed by batteries. Cyclic variation and ripple are in table 2, for DC distribution, and are not judged here." }

  clause "voltage" {
    title = "Voltage, from nominal"
    require quality.voltage_low >= -25 %
    require quality.voltage_high <= (if charging then 30 % else 20 %)
  }
}
