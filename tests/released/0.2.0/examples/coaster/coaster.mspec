# A coaster from a table of offsets: hydrostatic tables, cross curves, the IMO criteria and an owner's rule.

project { title = "Coaster C-80, intact stability", number = "C80-101", revision = "A" }

let cargo_height = 4.1 m

vessel coaster {
  type = "general_cargo"
  hull = offsets("coaster_offsets.csv")
  aft_perpendicular = 0 m
  fore_perpendicular = 80 m
  weight lightship { mass = 1050 t, cog = (36, 0, 5.1) m }
  for y in [-3.5, 3.5] m {
    opening engine_room_vent { at = (10 m, y, 9.5 m) }
  }
}

let consumables = table {
  | name    | mass [t] | x [m] | z [m] |
  | "fuel"  | 120      | 16    | 1.6   |
  | "water" | 30       | 4     | 5.5   |
}

for remaining in [100, 10] % {
  loading laden {
    vessel = coaster
    weight cargo { mass = 2750 t, cog = (41.5 m, 0 m, cargo_height) }
    for row in consumables {
      weight store { mass = remaining * row.mass, cog = (row.x, 0 m, row.z) }
    }
  }
  analysis intact: stability { loading = laden }
  check general: imo.is_code_2008.general { stability = intact }
  check handling: seakindliness { stability = intact }
}

analysis particulars: hydrostatic_table { vessel = coaster, draughts = 1 m .. 6 m step 0.5 m }
analysis levers: cross_curves { vessel = coaster, displacements = 1000 t .. 4500 t step 500 t, heels = 10 deg .. 60 deg step 10 deg }

rule seakindliness(stability: stability, shortest_roll = 8 s) {
  title = "Handling"
  source = "Owner's specification"

  let afloat = stability.equilibrium
  let roll_period = 2 * pi * 0.38 * afloat.bwl / sqrt(gravity * stability.gm)

  clause "1" {
    title = "The roll is not stiff"
    require roll_period >= shortest_roll
  }
  clause "2" {
    title = "Trim between the perpendiculars"
    require abs(afloat.draught_fore - afloat.draught_aft) <= 0.8 m
  }
}
