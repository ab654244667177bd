project { title = "Morison loads on a pile" }

accept left_out {
  reason = "The closed forms and the paper load a pile only up to still water."
  by = "Validation"
}
accept outside_range {
  reason = "The paper uses a linear wave too."
  by = "Validation", on = shallow
}

structure pile { member shaft { start = (0, 0, -60) m, end = (0, 0, 15) m, diameter = 8 m, cd = 1, ca = 1 } }
environment design { depth = 60 m, waves: regular { height = 9.01 m, period = 11.3 s, heading = 0 deg } }
analysis deep: morison_loads { structure = pile, environment = design, water_density = 1026 kg/m^3, stretching = "still_water" }

environment storm { depth = 60 m, waves: jonswap { hs = 9.01 m, tp = 11.3 s, gamma = 4.14, heading = 0 deg } }
analysis in_storm: morison_loads { structure = pile, environment = storm }

constraint closed_forms {
  title = "A pile of 8 m in 60 m of water"
  source = "Closed forms for a linear wave, with g = 9.81 m/s², in the sea of Dymarski (2015), Polish Maritime Research 22(1), which prints no load"
  clause "1" { title = "Wavelength", require deep.wavelength == 191.705 m within 0.1 % }
  clause "2" { title = "Inertia force", require deep.base_shear == 4.38327 MN within 0.1 % }
  clause "3" { title = "Its moment", require deep.overturning_moment == 162.095 MN*m within 0.1 % }
  clause "4" { title = "Drag force, under the crest", require deep.shear(0 deg) == 471.501 kN within 0.1 % }
  clause "5" { title = "Its moment", require deep.moment(0 deg) == 20.408 MN*m within 0.1 % }
  clause "6" { title = "Most probable highest wave in 3 h", require in_storm.wave_height == 16.97 m within 0.5 % }
}

let wavenumber = 2 * pi / 45 m
structure column { member shaft { start = (0, 0, -8) m, end = (0, 0, 0) m, diameter = 5 m, cd = 1, ca = 1 } }
environment inshore {
  depth = 8 m
  let tangent = 1 - 2 / (exp(2 * wavenumber * 8 m) + 1)
  waves: regular { height = 3.5 m, period = 2 * pi / sqrt(gravity * wavenumber * tangent), heading = 0 deg }
}
analysis shallow: morison_loads { structure = column, environment = inshore, water_density = 1000 kg/m^3, stretching = "still_water" }

constraint published {
  title = "A column of 5 m in 8 m of water"
  source = "Iwicki and Przewłócki (2020), Polish Maritime Research 27(3). Its force of 2,793 kN is five times what its own formula gives."
  clause "1" { title = "Inertia over drag", require shallow.base_shear / shallow.shear(0 deg) == 9.8 within 0.05 }
  clause "2" { title = "Arm above the seabed", require shallow.overturning_moment / shallow.base_shear == 4.37 m within 5 mm }
  clause "3" { title = "Force, by its formula", require shallow.base_shear == 543.7 kN within 0.1 % }
}
