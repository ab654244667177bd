# Part of the rules on moorings, which judge `tensions`: the storm must be one that a mooring is designed for.

let has_wind = given(tensions.environment.wind) or count(tensions.environment.forces) > 0
let has_current = given(tensions.environment.current)
let has_weather = count(tensions.environment.waves) > 0 or has_wind or has_current

# A condition on the inputs is written so that it has no margin, and so never counts as the one that governs.
clause "inputs" {
  title = "The storm lasts three hours"
  require not (tensions.duration < 3 h)
}

clause "inputs.weather" {
  title = "The environment has weather in it"
  require has_weather or missing("the environment has no waves, wind, current or force: give it the design storm")
}

reserve {
  code = "left_out"
  when = has_weather and tensions.significant_height == 0 m
  message = "The design storm has no irregular waves, and so no slow drift from them and no largest wave."
  advice = "Give the environment `waves: jonswap { … }`."
  subject = tensions
}
reserve {
  code = "left_out"
  when = has_weather and not has_wind
  message = "The design storm has no wind."
  advice = "Give the environment a `wind`, whose speed may be 0 m/s."
  subject = tensions
}
reserve {
  code = "left_out"
  when = has_weather and not has_current
  message = "The design storm has no current."
  advice = "Give the environment a `current`, whose speed may be 0 m/s."
  subject = tensions
}
reserve {
  code = "few_headings"
  when = has_weather and tensions.heading_gap > 45.5 deg
  message = "Even with the symmetry of the vessel and its mooring, the weather was not tried from all round."
  subject = tensions
}
