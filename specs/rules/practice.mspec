# Common design practice. These are this project's own criteria, and no class society's rule.

# `repeats` says that the profile starts again as soon as it ends, as a ferry's day does.
rule power_balance(balance: power_balance, greatest_load = 100 %, repeats = true) {
  title = "Electrical power balance (design practice, not a class rule)"
  source = "Design practice"
  edition = "mspec's own criteria"
  prescribed = ["greatest_load"]

  assume { when = true, message = "The plant is taken as one network: the ratings of transformers, converters and bus ties are not judged, nor is reactive power." }

  for mode in balance.modes {
    clause "supply" {
      title = "The connected sources meet the demand"
      require mode.demand <= min(greatest_load, 100 %) * mode.available
      for load in [load for load in [mode.generator_load] if given(load) and greatest_load < 100 %] {
        require load <= greatest_load
      }
    }
    clause "loss" {
      title = "Essential consumers are supplied after the loss of the largest source"
      applies = not mode.on_shore
      reason = "the ship is alongside"
      reserve {
        code = "left_out"
        when = mode.essential_demand == 0 kW and mode.demand > 0 kW
        message = "In a mode at sea no consumer that runs is essential, so the loss of a source is judged against no load."
        advice = "Leave `essential` true for steering, propulsion and the other consumers that cannot be shed."
      }
      require mode.with_standby >= mode.essential_demand
    }
    warn {
      when = not mode.on_shore and mode.after_loss < mode.essential_demand
      message = "The loss of the largest source overloads the rest until load is cut or a standby generator is on line."
    }
  }

  clause "profile" {
    title = "No energy is lacking through the operating profile"
    applies = balance.has_profile or count(balance.plant.batteries) > 0
    reason = "the analysis has no legs, and the plant no battery"
    reserve {
      code = "left_out"
      when = balance.has_profile and any([mode.battery_power > 0 kW for mode in balance.modes]) and sum(0 kWh, balance.batteries.discharged) == 0 kWh
      message = "A mode runs on the batteries, but no leg draws on them, so their energy is not put to the test."
      advice = "Add a `leg` in that mode."
    }
    require balance.unserved_energy <= 0 kWh
  }

  for battery in balance.batteries {
    clause "set points" {
      title = "The charge stays above the alarm levels"
      applies = given(battery.low) or given(battery.low_low)
      reason = "the battery has none"
      require battery.lowest >= (if given(battery.low) then battery.low else battery.low_low)
    }
    clause "reserve" {
      title = "The take-me-home reserve is kept, above the lowest safe level"
      require battery.lowest >= battery.lowest_safe + battery.reserve
    }
    clause "recharge" {
      title = "The profile ends with the charge that it began with"
      applies = repeats
      reason = "the profile does not repeat"
      require battery.final >= battery.initial
    }
  }
}
