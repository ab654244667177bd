# DNV-RP-C201, section 6: unstiffened plates. No figure or clause number has been checked against the original.
# The two uniaxial resistances agree with one public program. Shear and the interaction are unconfirmed.

# `length` is the longer side, and `longitudinal_stress` acts along it. Stresses are uniform design values, with
# compression positive. The plate is simply supported, and carries no lateral pressure.
rule plate_buckling(
  length: positive(length),
  width: positive(length),
  thickness: positive(length),
  yield_stress: positive(stress),
  longitudinal_stress: stress,
  transverse_stress: stress,
  shear_stress: stress,
  modulus: positive(stress) = 210 GPa,
  material_factor: positive(number) = 1.15
) {
  title = "Buckling of an unstiffened plate"
  source = "DNV-RP-C201, section 6"
  edition = "edition not known"
  basis = "one_source"
  prescribed = ["material_factor"]

  refuse { when = modulus < 40 GPa or modulus > 250 GPa, input = "modulus", message = "no metal for plates has this modulus", advice = "check its unit" }
  refuse { when = yield_stress > 1200 MPa, input = "yield_stress", message = "no metal for plates is this strong", advice = "check its unit" }
  refuse { when = width > length, input = "width", message = "`width` must be the shorter side", advice = "exchange the sides, and their stresses" }
  refuse { when = thickness > width / 5, input = "thickness", message = "this is too thick for a plate of this width", advice = "check its unit" }
  refuse { when = material_factor < 1, input = "material_factor", message = "`material_factor` must be 1 or more" }

  let design_yield = yield_stress / material_factor
  let slenderness = width / thickness * sqrt(yield_stress / modulus)

  let plate_slenderness = 0.525 * slenderness
  let longitudinal_factor = if plate_slenderness <= 0.673 then 1 else min(1, (plate_slenderness - 0.22) / plate_slenderness^2)
  let longitudinal_resistance = design_yield * (if longitudinal_stress < 0 MPa then 1 else longitudinal_factor)

  let column_slenderness = 1.1 * slenderness
  let column_term = 1 + 0.21 * (column_slenderness - 0.2) + column_slenderness^2
  let column_factor = (
    if column_slenderness <= 0.2 then 1
    else if column_slenderness < 2 then (column_term - sqrt(column_term^2 - 4 * column_slenderness^2)) / (2 * column_slenderness^2)
    else 0.07 + 1 / (2 * column_slenderness^2)
  )
  let edge_share = min(1, 1.3 * thickness / length * sqrt(modulus / yield_stress))
  let transverse_resistance = design_yield * (if transverse_stress < 0 MPa then 1 else edge_share + column_factor * (1 - edge_share))

  let shear_slenderness = 0.795 * slenderness / sqrt(5.34 + 4 * (width / length)^2)
  let shear_factor = (
    if shear_slenderness <= 0.8 then 1
    else if shear_slenderness <= 1.25 then 1 - 0.8 * (shear_slenderness - 0.8)
    else 1 / shear_slenderness^2
  )
  let shear_resistance = design_yield * shear_factor / sqrt(3)

  let longitudinal_usage = longitudinal_stress / longitudinal_resistance
  let transverse_usage = transverse_stress / transverse_resistance
  let interaction = if longitudinal_stress < 0 MPa or transverse_stress < 0 MPa then 1 else max(0, 1 - width / (120 * thickness))
  let usage = longitudinal_usage^2 + transverse_usage^2 - interaction * longitudinal_usage * transverse_usage + (shear_stress / shear_resistance)^2
  let load_factor = 1 / max(sqrt(usage), abs(longitudinal_usage), abs(transverse_usage))

  assume { when = true, message = "Compression is positive. Stresses are uniform, there is no lateral pressure, and the stiffeners are not judged." }
  reserve {
    code = "not_judged", when = width > 120 * thickness
    message = "The plate is over 120 thicknesses wide, so it may buckle visibly in service. Only its strength is judged."
    advice = "Stiffen it, or show that it is fit for service by other means."
  }
  reserve {
    code = "outside_range", when = modulus < 190 GPa or modulus > 215 GPa
    message = "The formulas are for steel, and this is not the modulus of a steel."
    advice = "Judge the plate by a rule for its own metal."
  }
  reserve {
    code = "relaxed_figure", when = material_factor < 1.15
    message = "The material factor is below 1.15, which is that for the ultimate limit state."
    advice = "Leave `material_factor` out, or accept this for an accidental load."
  }
  warn { when = longitudinal_stress < 0 MPa or transverse_stress < 0 MPa, message = "A negative stress is taken as tension, which does not buckle the plate." }

  clause "6.2" { title = "Longitudinal stress", require abs(longitudinal_stress) <= longitudinal_resistance }
  clause "6.3" { title = "Transverse stress", require abs(transverse_stress) <= transverse_resistance }
  clause "6.5" { title = "Both stresses, with shear", basis = "unconfirmed", require usage <= 1 }

  figures {
    title = "Resistances"
    figure { title = "Longitudinal", value = longitudinal_resistance }
    figure { title = "Transverse", value = transverse_resistance }
    figure { title = "Shear", value = shear_resistance }
    figure { title = "Factor on all the stresses that reaches the limit", value = load_factor }
  }
}
