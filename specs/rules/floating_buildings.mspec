# Nine guidelines for floating buildings, as Karczewski and Piątek (2020) quote them in Polish Maritime Research 27(3).
# None has been checked against the guideline itself. The author gives the wind's pressure, and any moment of live loads.

import "parts/vessel_facts.mspec"

let live_moment(heeling_moment) = if given(heeling_moment) then abs(heeling_moment) else 0 kN*m

# The wind's arm runs from half the draught to the centre of all the side area above water, the float's own included.
let heeling_lever(stability, side, wind_force, heeling_moment) = (
  (abs(wind_force) * (side.windage_height + max(stability.upright.draught / 2, side.underwater_depth)) + live_moment(heeling_moment))
  / (gravity * stability.upright.displacement)
)

# A building that finds no balance counts as lying on its side, so that it fails.
let heel_under(side, lever) = if given(side.heel_under(lever)) then side.heel_under(lever) else 90 deg

let is_wet(height) = given(height) and height <= 0 m
let floods_under(side, lever) = given(side.heel_under(lever)) and is_wet(side.at(side.heel_under(lever)).opening_height)

# The limit is met by the heel alone, but not by the slope of the floor.
let slopes_past(side, heel, limit) = heel <= limit and side.at(heel).inclination > limit

rule alaska(stability: stability, wind_pressure: pressure, heeling_moment: quantity("kN*m") = none) {
  title = "Floating buildings: Alaska"
  source = "Building Code for Float Homes"
  edition = "as quoted in 2020"
  basis = "one_source"
  prescribed = []

  import "floating_buildings/every_guideline.mspec"

  clause "least freeboard" {
    title = "Freeboard in still air"
    require stability.equilibrium.freeboard >= 0.36 m
  }

  for side in stability.sides {
    let lever = heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment)
    let heel = heel_under(side, lever)
    warn { when = heel > 10 deg or heel >= side.deck_edge_angle, message = "These guidelines are meant for a heel of up to 10°, with a dry deck." }

    clause "greatest heel" {
      title = "Heel under wind and live loads"
      require heel <= 4 deg
      reserve { code = "not_judged", when = slopes_past(side, heel, 4 deg), message = "With its trim, the floor slopes more than the limit on heel." }
    }

    clause "residual freeboard" {
      title = "Freeboard that is left at that heel"
      require side.at(heel).freeboard >= max(stability.upright.freeboard, 0 m) / 2
    }
  }
}

rule california(stability: stability, wind_pressure: pressure, heeling_moment: quantity("kN*m") = none) {
  title = "Floating buildings: California"
  source = "Regulation of the Construction and Maintenance of Floating Homes"
  edition = "as quoted in 2020"
  basis = "one_source"
  prescribed = []

  import "floating_buildings/every_guideline.mspec"

  clause "least freeboard" {
    title = "Freeboard in still air"
    require stability.equilibrium.freeboard >= 0.38 m
  }

  for side in stability.sides {
    let lever = heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment)
    let heel = heel_under(side, lever)
    warn { when = heel > 10 deg or heel >= side.deck_edge_angle, message = "These guidelines are meant for a heel of up to 10°, with a dry deck." }

    clause "greatest heel" {
      title = "Heel under wind and live loads"
      require heel <= 4 deg
      reserve { code = "not_judged", when = slopes_past(side, heel, 4 deg), message = "With its trim, the floor slopes more than the limit on heel." }
    }

    clause "residual freeboard" {
      title = "Freeboard that is left at that heel"
      require side.at(heel).freeboard >= max(stability.upright.freeboard, 0 m) / 3
    }
  }
}

rule british_columbia(stability: stability, wind_pressure: pressure, heeling_moment: quantity("kN*m") = none) {
  title = "Floating buildings: British Columbia"
  source = "British Columbia Float Home Standard"
  edition = "as quoted in 2020"
  basis = "one_source"
  prescribed = []

  import "floating_buildings/every_guideline.mspec"

  clause "least freeboard" {
    title = "Freeboard in still air"
    require stability.equilibrium.freeboard >= 0.40 m
  }

  for side in stability.sides {
    let lever = heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment)
    let heel = heel_under(side, lever)
    warn { when = heel > 10 deg or heel >= side.deck_edge_angle, message = "These guidelines are meant for a heel of up to 10°, with a dry deck." }

    clause "greatest heel" {
      title = "Heel under wind and live loads"
      require heel <= 5 deg
      reserve { code = "not_judged", when = slopes_past(side, heel, 5 deg), message = "With its trim, the floor slopes more than the limit on heel." }
    }

    clause "residual freeboard" {
      title = "Freeboard that is left at that heel"
      require side.at(heel).freeboard >= max(stability.upright.freeboard, 0 m) / 2
    }
  }
}

rule denmark(stability: stability, wind_pressure: pressure, heeling_moment: quantity("kN*m") = none) {
  title = "Floating buildings: Denmark"
  source = "Technical Regulation on the Stability, Buoyancy, etc. of Houseboats and Floating Structures"
  edition = "as quoted in 2020"
  basis = "one_source"
  prescribed = []

  import "floating_buildings/every_guideline.mspec"

  clause "least freeboard" {
    title = "Freeboard in still air"
    require stability.equilibrium.freeboard >= 0.50 m
  }

  for side in stability.sides {
    let lever = heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment)
    let heel = heel_under(side, lever)
    warn { when = heel > 10 deg or heel >= side.deck_edge_angle, message = "These guidelines are meant for a heel of up to 10°, with a dry deck." }

    clause "greatest heel" {
      title = "Heel under wind and live loads"
      require heel <= 4 deg
      reserve { code = "not_judged", when = slopes_past(side, heel, 4 deg), message = "With its trim, the floor slopes more than the limit on heel." }
    }

    clause "residual freeboard" {
      title = "Freeboard that is left at that heel"
      require side.at(heel).freeboard >= max(stability.upright.freeboard, 0 m) / 3
    }
  }
}

rule queensland(stability: stability, wind_pressure: pressure, heeling_moment: quantity("kN*m") = none) {
  title = "Floating buildings: Queensland"
  source = "Queensland Development Code, MP 3.1 Floating Buildings"
  edition = "as quoted in 2020"
  basis = "one_source"
  prescribed = []

  import "floating_buildings/every_guideline.mspec"

  clause "least freeboard" {
    title = "Freeboard in still air"
    require stability.equilibrium.freeboard >= 0.40 m
  }

  for side in stability.sides {
    let lever = heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment)
    let heel = heel_under(side, lever)
    warn { when = heel > 10 deg or heel >= side.deck_edge_angle, message = "These guidelines are meant for a heel of up to 10°, with a dry deck." }

    clause "residual freeboard" {
      title = "Freeboard that is left at that heel"
      require side.at(heel).freeboard >= 0.25 m
    }
  }
}

# The guideline asks for no freeboard or for 0.30 m, by the kind of structure. The default is the stricter.
rule netherlands(stability: stability, wind_pressure: pressure, heeling_moment: quantity("kN*m") = none, least_freeboard = 0.30 m) {
  title = "Floating buildings: the Netherlands"
  source = "NTA 8111"
  edition = "as quoted in 2020"
  basis = "one_source"
  prescribed = ["least_freeboard"]

  import "floating_buildings/every_guideline.mspec"
  reserve { code = "relaxed_figure", when = least_freeboard < 0 m, message = "The guideline asks for a dry deck at the least." }

  clause "least freeboard" {
    title = "Freeboard in still air"
    require stability.equilibrium.freeboard >= least_freeboard
  }

  for side in stability.sides {
    let lever = heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment)
    let heel = heel_under(side, lever)
    warn { when = heel > 10 deg or heel >= side.deck_edge_angle, message = "These guidelines are meant for a heel of up to 10°, with a dry deck." }

    clause "greatest heel" {
      title = "Heel under wind and live loads"
      require heel <= 4 deg
      reserve { code = "not_judged", when = slopes_past(side, heel, 4 deg), message = "With its trim, the floor slopes more than the limit on heel." }
    }

    clause "residual freeboard" {
      title = "Freeboard that is left at that heel"
      require side.at(heel).freeboard >= least_freeboard
    }
  }
}

rule australia(stability: stability, wind_pressure: pressure, heeling_moment: quantity("kN*m") = none) {
  title = "Floating buildings: Australia"
  source = "AS 3962-2001, Guidelines for Design of Marinas"
  edition = "as quoted in 2020"
  basis = "one_source"
  prescribed = []

  import "floating_buildings/every_guideline.mspec"

  for side in stability.sides {
    let lever = heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment)
    let heel = heel_under(side, lever)
    warn { when = heel > 10 deg or heel >= side.deck_edge_angle, message = "These guidelines are meant for a heel of up to 10°, with a dry deck." }

    clause "greatest heel" {
      title = "Heel under wind and live loads"
      require heel <= 15 deg
      reserve { code = "not_judged", when = slopes_past(side, heel, 15 deg), message = "With its trim, the floor slopes more than the limit on heel." }
    }

    clause "residual freeboard" {
      title = "Freeboard that is left at that heel"
      require side.at(heel).freeboard >= 0.05 m
    }
  }
}

rule europe(stability: stability, wind_pressure: pressure, heeling_moment: quantity("kN*m") = none) {
  title = "Floating buildings: Europe"
  source = "EN 14504:2010, floating landing stages and bridges on inland waters"
  edition = "as quoted in 2020"
  basis = "one_source"
  prescribed = []

  import "floating_buildings/every_guideline.mspec"

  clause "least freeboard" {
    title = "Freeboard in still air"
    require stability.equilibrium.freeboard >= 0.03 m
  }

  for side in stability.sides {
    let lever = heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment)
    let heel = heel_under(side, lever)
    warn { when = heel > 10 deg or heel >= side.deck_edge_angle, message = "These guidelines are meant for a heel of up to 10°, with a dry deck." }
    reserve {
      code = "outside_range"
      when = heel < 90 deg and side.at(heel).freeboard < 0 m
      message = "The guideline is meant for a dry deck, and at this heel the deck edge is under water."
    }

    clause "greatest heel" {
      title = "Heel under wind and live loads"
      require heel <= 10 deg
      reserve { code = "not_judged", when = slopes_past(side, heel, 10 deg), message = "With its trim, the floor slopes more than the limit on heel." }
    }
  }
}

rule poland(stability: stability, wind_pressure: pressure, heeling_moment: quantity("kN*m") = none) {
  title = "Floating buildings: Poland"
  source = "Guidelines for Floating Platforms for Yacht Marinas"
  edition = "as quoted in 2020"
  basis = "one_source"
  prescribed = []

  import "floating_buildings/every_guideline.mspec"

  clause "least freeboard" {
    title = "Freeboard in still air"
    require stability.equilibrium.freeboard >= 0.05 m
  }

  for side in stability.sides {
    let lever = heeling_lever(stability, side, wind_pressure * side.windage_area, heeling_moment)
    let heel = heel_under(side, lever)
    warn { when = heel > 10 deg or heel >= side.deck_edge_angle, message = "These guidelines are meant for a heel of up to 10°, with a dry deck." }
    reserve {
      code = "outside_range"
      when = heel < 90 deg and side.at(heel).freeboard < 0 m
      message = "The guideline is meant for a dry deck, and at this heel the deck edge is under water."
    }

    clause "greatest heel" {
      title = "Heel under wind and live loads"
      require heel <= 6 deg
      reserve { code = "not_judged", when = slopes_past(side, heel, 6 deg), message = "With its trim, the floor slopes more than the limit on heel." }
    }
  }
}
