# Squat and under-keel clearance after Rutkowski (2020), Polish Maritime Research 27(3), whose equation numbers are used,
# and a waterway's depth and width after Gucma (2015), 22(1). These are seamanship practice, and no authority's rule.

# Every law is a coefficient times a power of the speed in knots.
let speed_power(law) = if law == "barrass" then 2.08 else if law == "eryuzlu_hausser" then 1.8 else 2

let squat_coefficient(law, length, breadth, draught, block_coefficient, depth, width) = 1 m * (
  if depth <= draught then missing("the ship is aground")
  else if law == "barrass" then block_coefficient / 30 * (breadth * draught / (felt_width(breadth, block_coefficient, width) * depth - breadth * draught))^(2 / 3)
  else if law == "barrass_open" then 0.01 * block_coefficient
  else if law == "barrass_channel" then 0.02 * block_coefficient
  else if law == "eryuzlu_hausser" then 0.113 * breadth / 1 m * (depth / draught)^-0.27 * (0.514 m/s / sqrt(9.81 m/s^2 * depth))^1.8
  else 0.049047542 * slenderness_factor(length / breadth) * sqrt(draught / depth) * (length / breadth)^-1.11
)

# Banks beyond Barrass's width of influence make no difference. Without this cap, his full law gives no squat in wide water.
# The cap is not in Rutkowski's paper, and is unconfirmed. It can only raise the squat.
let felt_width(breadth, block_coefficient, width) = min(width, 7.04 * breadth / block_coefficient^0.85)

# This project's own guard: these laws know nothing of the banks, and give half the squat of a narrow channel.
let ignores_the_banks(law, breadth, draught, depth, width) = (
  not (law in ["barrass", "barrass_channel"]) and breadth * draught > 0.15 * width * depth
)

# Table 1. At the edge of a band, the greater squat is taken.
let slenderness_factor(ratio) = if ratio <= 5 then 1.5 else if ratio <= 7 then 1.25 else 1.1

let suits_the_ship(law, length, breadth, block_coefficient) = (
  if law == "barrass" then block_coefficient >= 0.5 and block_coefficient <= 0.9
  else if law == "eryuzlu_hausser" then block_coefficient >= 0.7
  else if law == "soukhomel_zass" then length >= 3.5 * breadth and length <= 9 * breadth
  else true
)

let suits_the_waterway(law, breadth, draught, depth, width) = (
  if law == "barrass" then depth >= 1.1 * draught and depth <= 1.4 * draught
  else if law == "barrass_open" then depth >= 1.1 * draught and depth <= 1.2 * draught
  else if law == "barrass_channel" then breadth * draught >= 0.06 * width * depth and breadth * draught <= 0.3 * width * depth
  else if law == "eryuzlu_hausser" then depth >= 1.08 * draught and depth <= 2.78 * draught
  else true
)

# Table 3.
let squat_factor_for(law, length, breadth, draught, block_coefficient, depth, width) = (
  1 + (if suits_the_ship(law, length, breadth, block_coefficient) then 0 else 0.5)
  + (if suits_the_waterway(law, breadth, draught, depth, width) then 0 else 0.5)
)

let is_too_fast(speed, depth) = depth > 0 m and speed^2 > 0.49 * gravity * depth

# `draught` is the deepest at rest, and `depth` includes the tide. `speed` is through the water.
# `bottom_factor` (n) is 1.1 in a port or over mud, 1.15 in an approach or over sand, and over 1.2 at sea or over rock.
# `squat_factor` (m) is 1 if both the ship and the waterway suit the law, 1.5 if one does not, and 2 if neither does.
# `wave_factor` (k) runs from 0.33, for a large ship at rest, to 1 for a small one at 10 kn or more.
rule keel_clearance(
  law: one_of("barrass", "barrass_open", "barrass_channel", "eryuzlu_hausser", "soukhomel_zass"),
  waters: one_of("port", "confined", "open_coastal", "malacca"),
  speed: not_negative(speed),
  depth: positive(length),
  draught: positive(length),
  bottom_factor: positive(number),
  squat_factor: positive(number),
  wave_height: not_negative(length),
  wave_factor: positive(number),
  width: positive(length) = none,
  vessel: vessel = none,
  length: positive(length) = waterline(vessel, draught).length,
  breadth: positive(length) = waterline(vessel, draught).breadth,
  block_coefficient: positive(number) = waterline(vessel, draught).volume / (length * breadth * draught)
) {
  title = "Squat, under-keel clearance and safe speed"
  source = "Rutkowski, Polish Maritime Research 27(3)"
  edition = "2020"
  basis = "one_source"
  prescribed = []

  refuse { when = bottom_factor < 1, input = "bottom_factor", message = "a `bottom_factor` below 1 would let the ship ground", advice = "write 1.1 or more" }
  refuse { when = squat_factor < 1, input = "squat_factor", message = "`squat_factor` must be 1 or more" }
  refuse { when = block_coefficient > 1.001, input = "block_coefficient", message = "a block coefficient cannot be more than 1" }
  refuse { when = given(width) and width <= breadth, input = "width", message = "the waterway is no wider than the ship" }
  refuse { when = law in ["barrass", "barrass_channel"] and not given(width), input = "law", message = "this law needs the `width` of the waterway" }

  let squat_at(speed, depth) = squat_coefficient(law, length, breadth, draught, block_coefficient, depth, width) * (speed / 1 kn)^speed_power(law)
  let depth_needed_at(speed, depth) = bottom_factor * draught + squat_factor * squat_at(speed, depth) + wave_factor * wave_height
  let risk_of(needed, depth) = if depth <= draught then 1 else if depth >= needed then 0 else (needed - depth) / (needed - draught)
  let risk_at(speed, depth) = risk_of(depth_needed_at(speed, depth), depth)

  let static_clearance = depth - draught
  let squat = squat_at(speed, depth)
  let dynamic_clearance = static_clearance - squat_factor * squat - wave_factor * wave_height
  let depth_needed = bottom_factor * draught + squat_factor * squat + wave_factor * wave_height
  let risk_index = risk_of(depth_needed, depth)
  let reserve = depth - bottom_factor * draught - wave_factor * wave_height
  let safe_speed = (
    if reserve < 0 m then missing("the water is too shallow even at rest, so no speed is safe")
    else 1 kn * (reserve / (squat_factor * squat_at(1 kn, depth)))^(1 / speed_power(law))
  )

  let least_share = if waters == "open_coastal" then 0.2 else 0.1
  let squat_factor_due = squat_factor_for(law, length, breadth, draught, block_coefficient, depth, width)
  let is_between_banks = given(width) and ignores_the_banks(law, breadth, draught, depth, width)
  let is_short_at_twice_the_squat = given(squat) and (
    2 * squat > reserve
    or (waters != "port" and static_clearance - 2 * squat - wave_factor * wave_height < least_share * draught)
  )

  reserve {
    code = "outside_range", when = squat_factor < squat_factor_due
    message = "The ship or the waterway is outside the range of this law of squat, for which the source raises `squat_factor` to 1.5 or 2."
    advice = "Raise `squat_factor` to that, or choose a law that suits both."
  }
  reserve {
    code = "left_out", when = waters in ["port", "confined"] and not given(width) and squat_factor < 2
    message = "This law takes no account of the banks, and with no `width` it cannot be told whether they matter."
    advice = "Give the `width` of the waterway."
  }
  reserve {
    code = "relaxed_figure", when = bottom_factor < 1.1
    message = "The `bottom_factor` is below 1.1, which is the least in the source."
  }
  reserve {
    code = "relaxed_figure", when = wave_height > 0 m and wave_factor < (if speed >= 10 kn then 0.66 else 0.33)
    message = "The `wave_factor` is below the least in the source, which is 0.33, and 0.66 from 10 kn."
  }
  warn {
    when = squat_factor_due > 1 and squat_factor >= squat_factor_due
    message = "The ship or the waterway is outside the range of this law of squat, for which the source raises `squat_factor` to 1.5 or 2."
  }
  warn {
    when = is_between_banks and (squat_factor >= 2 or not is_short_at_twice_the_squat)
    message = "This law takes no account of the banks, and the ship blocks over 15 % of the section, so the squat may be twice as much. Use `barrass`."
  }
  warn {
    when = law == "barrass" and felt_width(breadth, block_coefficient, width) < width
    message = "The waterway is wider than the width of influence, 7.04 B / Cb^0.85, which is used instead. That figure is unconfirmed."
  }
  assume { when = true, message = "Squat follows an empirical law, for a ship on an even keel in the middle of the waterway. Heel in a turn is not included." }

  clause "inputs.speed" {
    title = "The law holds at this speed", applies = is_too_fast(speed, depth), reason = "the depth Froude number is 0.7 or less"
    require missing("at a depth Froude number above 0.7, squat grows faster than any of these laws; slow down, or find the squat by tests")
  }
  clause "inputs.banks" {
    title = "The law holds between these banks", applies = is_between_banks and squat_factor < 2 and is_short_at_twice_the_squat, reason = "the banks are allowed for, or are not known to be near"
    require missing("this law takes no account of the banks, and the ship blocks over 15 % of the section, so the squat may be twice as much; use `barrass`")
  }
  clause "1" { title = "The ship floats at rest", require depth > draught }
  clause "2" { title = "The depth that the ship needs at this speed", require depth >= depth_needed }
  clause "3" {
    title = "Clearance at rest"
    applies = waters in ["port", "malacca"]
    reason = "it is set for ports, and for deep ships in the Malacca and Singapore Straits"
    require static_clearance >= (if waters == "port" then 0.6 m else 3.5 m)
  }
  clause "4" {
    title = "Clearance under way, after squat and waves"
    applies = waters != "port"
    reason = "it is not set for ports"
    require dynamic_clearance >= least_share * draught
  }

  figures {
    title = "Clearance"
    figure { title = "Squat", value = squat }
    figure { title = "Clearance at rest", value = static_clearance }
    figure { title = "Clearance under way", value = dynamic_clearance }
    figure { title = "Risk index, from 0 to 1", value = risk_index }
    figure { title = "Speed at which the depth is just enough", value = safe_speed }
  }
  plot {
    title = "Depth needed against speed", across = "Speed", up = "Depth"
    let speeds = 0 kn .. max(15 kn, speed) step 1 kn
    trace { title = "Needed", curve = curve(speeds, [depth_needed_at(one, depth) for one in speeds]) }
    trace { title = "Available", level = depth }
    trace { title = "This speed", at = speed }
  }
}

# A segment's `manoeuvring_width` is what the ship sweeps, and its `clearance` is the allowance for waves, heel, survey
# and siltation, both at the confidence that you choose. Squat is added here. `water_level` is above the depths' datum.
# Check the longest, the widest and the deepest ship.
rule route(
  segments: table(
    name = text, depth = positive(length), width = positive(length), manoeuvring_width = positive(length),
    clearance = not_negative(length), speed = not_negative(speed)
  ),
  law: one_of("barrass", "barrass_open", "barrass_channel", "eryuzlu_hausser", "soukhomel_zass"),
  draught: positive(length),
  squat_factor: positive(number),
  water_level: length = 0 m,
  vessel: vessel = none,
  length: positive(length) = waterline(vessel, draught).length,
  breadth: positive(length) = waterline(vessel, draught).breadth,
  block_coefficient: positive(number) = waterline(vessel, draught).volume / (length * breadth * draught)
) {
  title = "Depth and width of a waterway"
  source = "Gucma, Polish Maritime Research 22(1), with the squat of Rutkowski, 27(3)"
  edition = "2015"
  basis = "one_source"
  prescribed = []

  refuse { when = squat_factor < 1, input = "squat_factor", message = "`squat_factor` must be 1 or more" }
  refuse { when = block_coefficient > 1.001, input = "block_coefficient", message = "a block coefficient cannot be more than 1" }
  assume { when = true, message = "Each segment is uniform. Its manoeuvring width and clearance are the author's: the source gives no formula for them." }

  for segment in segments {
    let depth = segment.depth + water_level
    let squat = squat_coefficient(law, length, breadth, draught, block_coefficient, depth, segment.width) * (segment.speed / 1 kn)^speed_power(law)
    let depth_needed = draught + squat_factor * squat + segment.clearance
    refuse { when = segment.manoeuvring_width < breadth, input = "segments", message = "the manoeuvring width is less than the ship's breadth" }
    let squat_factor_due = squat_factor_for(law, length, breadth, draught, block_coefficient, depth, segment.width)
    let is_between_banks = ignores_the_banks(law, breadth, draught, depth, segment.width)
    let is_short_at_twice_the_squat = given(squat) and depth < draught + 2 * squat + segment.clearance
    reserve {
      code = "outside_range", when = squat_factor < squat_factor_due
      message = "The ship or the segment is outside the range of this law of squat, for which the source raises `squat_factor` to 1.5 or 2."
      advice = "Raise `squat_factor` to that, or choose a law that suits both."
    }
    warn {
      when = squat_factor_due > 1 and squat_factor >= squat_factor_due
      message = "The ship or the segment is outside the range of this law of squat."
    }
    warn {
      when = is_between_banks and (squat_factor >= 2 or not is_short_at_twice_the_squat)
      message = "This law takes no account of the banks, and the ship blocks over 15 % of the section, so the squat may be twice as much. Use `barrass`."
    }
    warn {
      when = law == "barrass" and felt_width(breadth, block_coefficient, segment.width) < segment.width
      message = "The waterway is wider than the width of influence, 7.04 B / Cb^0.85, which is used instead. That figure is unconfirmed."
    }
    clause "inputs.speed" {
      title = "The law holds at this speed", applies = is_too_fast(segment.speed, depth), reason = "the depth Froude number is 0.7 or less"
      require missing("at a depth Froude number above 0.7, squat grows faster than any of these laws; slow down, or find the squat by tests")
    }
    clause "inputs.banks" {
      title = "The law holds between these banks", applies = is_between_banks and squat_factor < 2 and is_short_at_twice_the_squat, reason = "the banks are allowed for, or are not known to be near"
      require missing("this law takes no account of the banks, and the ship blocks over 15 % of the section, so the squat may be twice as much; use `barrass`")
    }
    clause "1" { title = "The ship floats at rest", require depth > draught }
    clause "2" { title = "Depth for draught, squat and clearance", require depth >= depth_needed }
    clause "3" { title = "The manoeuvring area lies in the waterway", require segment.width >= segment.manoeuvring_width }
  }

  grid {
    title = "The route"
    column { title = "Segment", values = segments.name }
    column { title = "Speed", values = segments.speed }
    column { title = "Squat", values = squat }
    column { title = "Depth needed", values = depth_needed }
    column { title = "Depth", values = depth }
    column { title = "Width needed", values = segments.manoeuvring_width }
    column { title = "Width", values = segments.width }
  }
}
