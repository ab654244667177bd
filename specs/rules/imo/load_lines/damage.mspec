# Regulation 27(13), for one case of flooding. The author chooses the damage and the loading by 27(11) and 27(12).
rule damage(stability: stability) {
  title = "Survival after flooding"
  source = "International Convention on Load Lines, Annex I, regulation 27(13)"
  edition = "1988 Protocol, as amended by MSC.143(77)"
  basis = "confirmed"
  prescribed = []
  applies = stability.is_transverse and stability.damaged and is_long_enough(stability.loading.vessel)
  reason = "it is for a loading with a flooded space, in a ship of 24 m and more"

  let afloat = stability.equilibrium
  let greatest_heel = heel_allowed(afloat)
  let tight_spaces = spaces_too_tight(stability)

  assume { when = true, message = "The loading is taken to be that of regulation 27(11), at the summer draught, and the flooded spaces those of the damage in 27(12)." }
  assume { when = true, message = "No pipe or duct is taken to spread the flooding, and its intermediate stages to be no worse than the last: 27(13)(b) and (f)." }
  reserve {
    code = "unusual_permeability"
    when = count(tight_spaces) > 0
    message = "A flooded space has a permeability below the regulation's: 0.95, or 0.85 for the machinery space."
    advice = "Use that figure. Only a compartment whose `use` is machinery may have 0.85."
    subject = stability.loading
  }
  reserve {
    code = "edition"
    when = is_of_earlier_edition(stability.loading.vessel)
    message = "The load line rules applied are for keels laid from 1 January 2005, and the ship's dates show or allow an earlier one."
    advice = "Judge it by the 1988 Protocol without the amendments of 2003, or give a `keel_date` that shows otherwise."
    subject = stability.loading.vessel
  }

  clause "27(13)" {
    title = "The ship neither sinks nor capsizes"
    require stability.survives
  }

  clause "27(13)(a)" {
    title = "Openings stay above the final waterline"
    require afloat.opening_height > 0 m
  }

  clause "27(13)(c)" {
    title = "Heel: 15°, or 17° if the deck stays dry"
    require abs(afloat.heel) <= greatest_heel
  }

  clause "27(13)(d)" {
    title = "Metacentric height"
    require stability.gm > 0 m
  }

  # The regulation asks for these where the deck is under water or the margin is in doubt. Here they are always judged.
  for side in stability.sides {
    let range_end = end_of_range(side)
    let judged_end = end_judged(side)

    clause "27(13)(e)" {
      title = "Residual stability: its range, and the lever and the area within 20°"
      require range_end - (if given(side.heel) then side.heel else range_end) >= 20 deg
      require peak(side.gz, side.heel, judged_end) >= 0.1 m
      require area(side.gz, side.heel, judged_end) >= 0.0175 m*rad
    }
  }
}

let is_long_enough(vessel) = vessel.fore_perpendicular - vessel.aft_perpendicular >= 24 m or hull_length(vessel, none) >= 24 m
