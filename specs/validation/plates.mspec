project { title = "Buckling and compressive strength of plates" }

check deck: dnv.rp_c201.plate_buckling {
  length = 2500 mm, width = 500 mm, thickness = 9 mm, yield_stress = 235 MPa, modulus = 206 GPa, material_factor = 1
  longitudinal_stress = 100 MPa, transverse_stress = 60 MPa, shear_stress = 5 MPa
}
accept relaxed_figure {
  reason = "The resistances are compared with collapse loads, which have no material factor."
  by = "Validation", on = deck
}
constraint formulas {
  title = "An FPSO's deck panel"
  source = "The formulas, worked out separately for the panel of Ozguc (2020), Polish Maritime Research 27(3), which prints none"
  clause "1" { title = "Longitudinal resistance", require deck.longitudinal_resistance == 185.3 MPa within 0.05 % }
  clause "2" { title = "Transverse resistance", require deck.transverse_resistance == 70.49 MPa within 0.05 % }
  clause "3" { title = "Usage", require deck.usage == 0.770 within 0.001 }
}
constraint collapse {
  title = "The same panel against finite elements"
  source = "Ozguc (2020), table 6, case 12. A rule should lie below it, and near it."
  clause "1" { title = "Load factor", require deck.load_factor == 1.299 within 15 % }
  clause "2" { title = "Excess over it", require max(0, deck.load_factor - 1.299) == 0 within 0.001 }
}

let points = table {
  | number | aspect | slenderness | crack | angle [deg] | imperfection | printed |
  | 33     | 2.5    | 1.942       | 0.25  | 45          | 0.175        | 0.801   |
  | 34     | 1      | 1.942       | 0.25  | 45          | 0.175        | 0.746   |
  | 35     | 4      | 1.942       | 0.25  | 45          | 0.175        | 0.855   |
  | 36     | 2.5    | 1.351       | 0.25  | 45          | 0.175        | 0.892   |
  | 37     | 2.5    | 2.533       | 0.25  | 45          | 0.175        | 0.706   |
  | 38     | 2.5    | 1.942       | 0.1   | 45          | 0.175        | 0.856   |
  | 39     | 2.5    | 1.942       | 0.4   | 45          | 0.175        | 0.745   |
  | 40     | 2.5    | 1.942       | 0.25  | 0           | 0.175        | 0.747   |
  | 41     | 2.5    | 1.942       | 0.25  | 90          | 0.175        | 0.854   |
  | 42     | 2.5    | 1.942       | 0.25  | 45          | 0.05         | 0.822   |
  | 43     | 2.5    | 1.942       | 0.25  | 45          | 0.3          | 0.780   |
}
for point in points {
  check plate: plates.compressive_strength {
    condition = "cracked", length = point.aspect * 600 mm, width = 600 mm, yield_stress = 235 MPa
    thickness = 600 mm * sqrt(235 MPa / 206 GPa) / point.slenderness, imperfection = point.imperfection
    crack_length = point.crack * 600 mm, crack_angle = point.angle, stress = 100 MPa, safety_factor = 1.2
  }
}
constraint cracked {
  title = "Cracked plates"
  source = "Woloszyk and Garbatov (2020), Polish Maritime Research 27(3), table 7, which is printed up to 0.003 above its own formula"
  for point in points {
    clause "12" { title = "Equation 12", require plate[point.number].cracked == point.printed within 0.003 }
  }
}

check first: plates.compressive_strength {
  condition = "repaired", length = 1500 mm, width = 600 mm, thickness = 10.5 mm, yield_stress = 235 MPa
  crack_length = 150 mm, stress = 100 MPa, safety_factor = 1.2
}
constraint three_conditions {
  title = "One plate intact, cracked and repaired"
  source = "The paper's equations, worked out separately for the plate of its table 1"
  clause "17" { title = "Intact", require first.intact == 0.8971 within 0.0001 }
  clause "12" { title = "Cracked", require first.cracked == 0.7595 within 0.0001 }
  clause "18" { title = "Repaired", require first.share == 0.8836 within 0.0001 }
}
