# A floating hemisphere. Expected values: Hulme (1982), J. Fluid Mech. 121, tables 1 and 2.
# The first irregular frequencies are at ka = 2.56 in heave and 3.92 in surge.

project { title = "Floating hemisphere against Hulme" }

let radius = 5 m
let mass = 2 / 3 * pi * radius^3 * 1025 kg/m^3
let frequency(ka) = sqrt(ka * gravity / radius) * 1 rad

let hulme = table {
  | ka  | surge_mass | surge_damping | heave_mass | heave_damping |
  | 0.5 | 0.6439     | 0.0987        | 0.5861     | 0.3391        |
  | 1   | 0.5740     | 0.3535        | 0.4284     | 0.2484        |
  | 2.5 | 0.1961     | 0.2769        | 0.3988     | 0.0674        |
  | 4   | 0.1620     | 0.1510        | 0.4322     | 0.0219        |
}

vessel ball { hull = sphere(centre = (0, 0, 0) m, radius = radius), baseline = -radius, reference_point = (0, 0, 0) m }
loading half_sunk { vessel = ball, weight all { mass = mass, cog = (0, 0, -2) m, radii = (3, 3, 3) m } }
environment deep { }

analysis loads: wave_loads { loading = half_sunk, environment = deep, frequencies = [frequency(ka) for ka in hulme.ka] }

let added(motion, ka) = loads.added_mass(motion, motion, frequency(ka)) / mass
let damped(motion, ka) = loads.damping(motion, motion, frequency(ka)) / (mass * frequency(ka) / 1 rad)

constraint coefficients {
  title = "Added mass and damping, as shares of the displaced mass, at each ka"
  source = "Hulme (1982), J. Fluid Mech. 121, tables 1 and 2"
  for row in hulme {
    clause "1" { title = "Added mass in surge", require added("surge", row.ka) == row.surge_mass within 1 % }
    clause "2" { title = "Added mass in heave", require added("heave", row.ka) == row.heave_mass within 1 % }
    clause "3" { title = "Damping in surge", require damped("surge", row.ka) == row.surge_damping within 1.5 % }
    clause "4" { title = "Damping in heave", require damped("heave", row.ka) == row.heave_damping within 1.5 % }
  }
}

accept panel_error {
  reason = "These requirements measure the panels' error against an exact solution, so they need no estimate of it."
  by = "Design office"
}
