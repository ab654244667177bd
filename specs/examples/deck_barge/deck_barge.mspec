# A deck barge under tow with a tall module: the pontoon criteria, wind heel and still-water bending.

project { title = "Deck barge D-76: tow of a module", revision = "A" }

let module_height = 14 m

vessel barge {
  type = "pontoon"
  # A box, raked at both ends.
  hull = rotate(prism(section = [(-70, 0), (-4, 0), (0, 2.5), (0, 4.9), (-76, 4.9), (-76, 3.4)] m, x = (-12, 12) m), 90 deg)
  weight lightship { mass = 1150 t, cog = (38, 0, 2.7) m, extent = (0, 76) m }
  tank aft { shape = box((0, 10) m, (-4, 4) m, (0, 4.9) m), density = 1025 kg/m^3, use = "ballast" }
  windage module { profile = [(23 m, 4.9 m), (55 m, 4.9 m), (55 m, 4.9 m + module_height), (23 m, 4.9 m + module_height)], breadth = 18 m }
}

loading tow {
  vessel = barge
  weight module { mass = 2600 t, cog = (39 m, 0 m, 4.9 m + 0.45 * module_height), extent = (23, 55) m }
  # A little trim by the stern helps the barge to follow its tug.
  fill aft { amount = 60 % }
}

analysis intact: stability { loading = tow }
analysis girder: still_water_loads { loading = tow }

check towage: imo.is_code_2008.pontoon { stability = intact }

accept no_openings { reason = "The deck has only bolted, gasketed manholes, as the pontoon criteria assume.", by = "Design office" }

constraint owner {
  title = "The limits of the barge's loading manual"
  require girder.max_sagging <= 160 MN*m
  require girder.max_shear <= 9 MN
}
