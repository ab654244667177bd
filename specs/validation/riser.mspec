# The paper holds the pipe to six modes of a cantilever. They cannot bend sharply at the clamp, so a long pipe's converged
# offset is up to 4.4 % larger. It squares the wave's and the current's speeds apart, so its amplitudes are not compared.

project { title = "A hanging riser" }

environment site {
  depth = 1500 m
  waves: regular { height = 15 m, period = 13 s, heading = 0 deg }
  current { speed = 0.9 m/s, heading = 0 deg, exponent = 1 / 7, wind_driven = 0.3 m/s, wind_driven_depth = 1500 m }
}
let offsets = table {
  | length [m] | offset [m] |
  | 80         | 0.1342     |
  | 150        | 0.4918     |
  | 300        | 1.8055     |
  | 500        | 4.255      |
  | 1000       | 10.945     |
  | 1500       | 14.44      |
}
for row in offsets {
  analysis lowered: hanging_riser {
    environment = site, water_density = 1030 kg/m^3, length = row.length, diameter = 533.4 mm, wall = 15.875 mm
    cd = 0.5, ca = 0.5, end_mass = 200 t, end_weight = 200 t * 9.8 m/s^2, end_drag_area = 0 m^2
  }
}
constraint published {
  title = "Offsets of a blowout preventer as it is lowered"
  source = "Qin et al., Polish Maritime Research, tables 2 and 3"
  for row in offsets {
    clause "1" { title = "With the paper's six modes", require lowered[row.length].offset_by_modes(6) == row.offset within 0.2 % }
    clause "2" { title = "Change in stress as elements and harmonics are doubled", require lowered[row.length].stress_error == 0 % within 0.5 points }
  }
}

# A pipe with no weight in water has one tension all along, and its bending at the clamp has a closed form.
environment even { current { speed = 1 m/s, heading = 40 deg } }
analysis neutral: hanging_riser {
  environment = even, length = 1000 m, diameter = 0.5 m, wall = 20 mm, density = 1025 kg/m^3
  cd = 1, ca = 1, end_mass = 200 t, end_weight = 2 MN, end_drag_area = 0 m^2
}
accept left_out {
  reason = "The closed form is for a current alone."
  by = "Validation", on = neutral
}
constraint clamp {
  title = "The clamp of a long pipe in an even current"
  source = "The closed form for a cantilever under a constant tension and an even load"
  let load = 0.5 * 1025 kg/m^3 * 0.5 m * (1 m/s)^2
  let layer = sqrt(206 GPa * pi / 64 * ((0.5 m)^4 - (0.46 m)^4) / 2 MN)
  clause "1" { title = "Bending moment", require neutral.top_moment == load * layer * (1000 m - layer) within 0.2 % }
  clause "2" { title = "Offset", require neutral.offset == load / 2 MN * ((1000 m)^2 / 2 - layer * (1000 m - layer)) within 0.01 % }
}
