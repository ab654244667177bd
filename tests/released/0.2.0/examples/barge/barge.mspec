# A hopper barge from simple shapes: stability in two conditions, and a berth's limits.

project { title = "Hopper barge H-60", number = "H60-101", revision = "A" }

let cargo_height = 3.6 m

vessel barge {
  # A bilge chamfer along the whole length, and raked ends.
  hull = intersection(
    prism(section = [(-5.4, 0), (5.4, 0), (6, 0.6), (6, 5.5), (-6, 5.5), (-6, 0.6)] m, x = (0, 60) m),
    rotate(prism(section = [(-54, 0), (-3, 0), (0, 2.5), (0, 5.5), (-60, 5.5), (-60, 4)] m, x = (-7, 7) m), 90 deg)
  )
  weight lightship { mass = 520 t, cog = (29.5, 0, 3) m }
  for y in [-4, 4] m {
    opening vent { at = (30 m, y, 7.2 m) }
  }
}

loading laden {
  vessel = barge
  weight cargo { mass = 1500 t, cog = (29.3 m, 0 m, cargo_height) }
}

loading part_load {
  vessel = barge
  weight cargo { mass = 700 t, cog = (28, 0, 2.4) m }
}

for condition in [laden, part_load] {
  analysis intact: stability { loading = condition }
  check general: imo.is_code_2008.general { stability = intact }
}

constraint berth {
  title = "The laden barge suits the berth"
  require intact[laden].equilibrium.draught <= 3.2 m
  require abs(intact[laden].equilibrium.trim) <= 0.5 deg
}
