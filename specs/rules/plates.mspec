# Woloszyk and Garbatov (2020), Polish Maritime Research 27(3): fits to finite-element results, with its equation numbers.
# They are mean fits, up to 8.3 % above those results, and are no class rule.

# The load acts along `length`. `crack_angle` is 0° across the load, and 90° along it.
# The plate's bow is `imperfection` times its slenderness squared times its thickness; 0.1 is average.
rule compressive_strength(
  condition: one_of("intact", "cracked", "repaired"),
  length: positive(length),
  width: positive(length),
  thickness: positive(length),
  yield_stress: positive(stress),
  stress: not_negative(stress),
  safety_factor: positive(number),
  crack_length: positive(length) = none,
  crack_angle: not_negative(angle) = 0 deg,
  imperfection: not_negative(number) = 0.1,
  modulus: positive(stress) = 206 GPa
) {
  title = "Compressive strength of an intact, cracked or repaired plate"
  source = "Woloszyk and Garbatov, Polish Maritime Research 27(3)"
  edition = "2020"
  basis = "one_source"
  prescribed = []

  refuse { when = modulus < 40 GPa or modulus > 250 GPa, input = "modulus", message = "no metal for plates has this modulus", advice = "check its unit" }
  refuse { when = yield_stress > 1200 MPa, input = "yield_stress", message = "no metal for plates is this strong", advice = "check its unit" }
  refuse { when = safety_factor < 1, input = "safety_factor", message = "`safety_factor` must be 1 or more" }
  refuse { when = crack_angle > 90 deg, input = "crack_angle", message = "`crack_angle` runs from 0°, across the load, to 90°" }
  refuse { when = condition == "cracked" and not given(crack_length), input = "condition", message = "a cracked plate needs a `crack_length`" }
  refuse { when = condition == "intact" and given(crack_length), input = "crack_length", message = "an intact plate has no crack", advice = "make its `condition` cracked or repaired" }
  refuse { when = given(crack_length) and crack_length * cos(crack_angle) >= width, input = "crack_length", message = "the crack runs right across the plate" }

  let slenderness = width / thickness * sqrt(yield_stress / modulus)

  # Equations 7 to 11. Each is valid from -1 to 1, and the fits must not be extrapolated.
  let coded(value, cause) = if abs(value) <= 1.001 then value else missing(cause)
  let x1 = coded((length / width - 2.5) / 1.5, "the fits are for a length of 1 to 4 widths")
  let x2 = coded((slenderness - 1.942) / 0.591, "the fits are for a slenderness of 1.351 to 2.533")
  let x3 = coded((crack_length / width - 0.25) / 0.15, "the fit is for a crack of 0.1 to 0.4 widths")
  let x4 = (crack_angle - 45 deg) / 45 deg
  let x5 = coded((imperfection - 0.175) / 0.125, "the fits are for an imperfection of 0.05 to 0.3")

  # Equations 17, 12 and 18, as shares of the yield stress.
  let intact = 0.875 + 0.06765 * x1 - 0.1206 * x2 - 0.03202 * x5 + 0.04163 * x1 * x5 + 0.03598 * x2 * x5
  let cracked = (
    0.7988 + 0.05472 * x1 - 0.09303 * x2 - 0.05534 * x3 + 0.05334 * x4 - 0.02041 * x5
    + 0.01828 * x1 * x2 + 0.03941 * x1 * x5 - 0.02247 * x2 * x4 + 0.02841 * x2 * x5 + 0.03947 * x3 * x4
  )
  let repaired = (
    if given(crack_length) and crack_length > 0.4001 * width then missing("the fit is for a repair of up to 0.4 widths")
    else 0.8628 + 0.06648 * x1 - 0.1093 * x2 - 0.03032 * x5 + 0.04153 * x1 * x5 + 0.03214 * x2 * x5
  )

  # In places the fits pass yield, or make a damaged plate the stronger.
  let share = min(1, intact, if condition == "cracked" then cracked else if condition == "repaired" then repaired else 1)
  let strength = share * yield_stress

  assume { when = true, message = "The loaded edges are clamped and the others simply supported. A crack is central, and does not grow. The strength is capped at yield, and at that of the intact plate." }
  let is_far_from_the_fits(yield_stress, modulus) = abs(yield_stress / 235 MPa - 1) > 10 % or abs(modulus / 206 GPa - 1) > 10 %
  let is_within_the_error(stress, strength) = safety_factor < 1.083 and strength / 1.083 < stress and stress <= strength / safety_factor
  reserve {
    code = "fit_error", when = is_within_the_error(stress, strength)
    message = "The fits are up to 8.3 % above the results that they were fitted to, and the stress is within that of the strength."
    advice = "Give a `safety_factor` of 1.1 or more."
  }
  reserve {
    code = "outside_range", when = is_far_from_the_fits(yield_stress, modulus)
    message = "The fits were made for a steel with a yield stress of 235 MPa and a modulus of 206 GPa, and this metal is over 10 % from that."
  }
  reserve {
    code = "left_out", when = condition == "repaired" and not given(crack_length)
    message = "The fit is for a repair of up to 0.4 widths, and the length of this one is not given."
    advice = "Give `crack_length`."
  }
  warn { when = safety_factor < 1.1 and not is_within_the_error(stress, strength), message = "The fits are up to 8.3 % above the results that they were fitted to, and this safety factor hardly covers that." }
  warn { when = abs(yield_stress - 235 MPa) > 1 MPa and not is_far_from_the_fits(yield_stress, modulus), message = "The fits were made for a yield stress of 235 MPa." }

  clause "1" { title = "Compressive stress", require stress <= strength / safety_factor }

  figures {
    title = "Strength as a share of yield"
    figure { title = "Intact, by its fit", value = intact }
    figure { title = "Cracked, by its fit", value = cracked, when = condition == "cracked" }
    figure { title = "Repaired, by its fit", value = repaired, when = condition == "repaired" }
    figure { title = "After the caps", value = share }
  }
}
