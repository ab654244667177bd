# Korczewski (2015), Polish Maritime Research 22(1), equations 2 to 6. It sets no limits, so they are yours.

# For one load. `manifolds` has the temperature of each before the turbine, and a cylinder's `manifold` is its number in
# that list. Shares are of absolute temperatures.
rule exhaust_temperatures(
  cylinders: table(cylinder = number, manifold = positive(number), temperature = positive(temperature)),
  manifolds: list(positive(temperature)),
  after_turbine: positive(temperature) = none,
  greatest_temperature: positive(temperature) = none,
  greatest_deviation: positive(number) = none,
  greatest_spread: positive(number) = none,
  greatest_rise: positive(temperature) = none,
  greatest_imbalance: positive(number) = none,
  least_turbine_ratio: positive(number) = none
) {
  title = "Exhaust temperature indicators, against the author's limits"
  source = "Korczewski, Polish Maritime Research 22(1)"
  edition = "2015"
  prescribed = []

  refuse { when = count(cylinders) < 2, input = "cylinders", message = "two or more cylinders are needed to compare" }
  refuse { when = max(cylinders.manifold) > count(manifolds), input = "manifolds", message = "a cylinder feeds a manifold that is not in this list" }
  refuse { when = min(cylinders.temperature) < 320 K, input = "cylinders", message = "an exhaust cannot be this cold", advice = "are these in degC?" }
  refuse { when = given(greatest_imbalance) and count(manifolds) < 2, input = "greatest_imbalance", message = "one manifold has no imbalance" }
  refuse { when = max(manifolds) < min(cylinders.temperature) - 50 K, input = "manifolds", message = "the manifolds are far colder than every cylinder", advice = "are these in degC?" }
  refuse { when = given(after_turbine) and turbine_ratio > 1.7, input = "after_turbine", message = "no turbine cools its gas this much", advice = "is this in degC?" }
  refuse { when = given(greatest_deviation) and greatest_deviation >= 1, input = "greatest_deviation", message = "this limit is 100 % or more", advice = "write it with %" }
  refuse { when = given(greatest_spread) and greatest_spread >= 1, input = "greatest_spread", message = "this limit is 100 % or more", advice = "write it with %" }
  refuse { when = given(greatest_imbalance) and greatest_imbalance >= 1, input = "greatest_imbalance", message = "this limit is 100 % or more", advice = "write it with %" }
  refuse { when = given(greatest_rise) and greatest_rise > 273 K, input = "greatest_rise", message = "this is too much for a rise", advice = "write a difference of temperature in K" }
  refuse {
    when = not (given(greatest_temperature) or given(greatest_deviation) or given(greatest_spread) or given(greatest_rise) or given(greatest_imbalance) or given(least_turbine_ratio))
    message = "this check sets no limit, and its source has none", advice = "add one, such as `greatest_spread = 5 %`"
  }

  let mean = sum(cylinders.temperature) / count(cylinders)
  let manifold_mean = sum(manifolds) / count(manifolds)
  let spread = (max(cylinders.temperature) - min(cylinders.temperature)) / mean * 100 %
  let imbalance = (max(manifolds) - min(manifolds)) / manifold_mean * 100 %
  let turbine_ratio = manifold_mean / after_turbine

  for row in cylinders {
    let deviation = (row.temperature - mean) / mean * 100 %
    let rise = item(manifolds, row.manifold) - row.temperature
  }

  clause "1" {
    title = "Hottest cylinder", applies = given(greatest_temperature), reason = "no limit is given"
    require max(cylinders.temperature) <= greatest_temperature
  }
  clause "2" {
    title = "Greatest deviation of a cylinder from the mean", applies = given(greatest_deviation), reason = "no limit is given"
    require max([abs(one) for one in deviation]) <= greatest_deviation
  }
  clause "3" {
    title = "Spread from the hottest cylinder to the coldest", applies = given(greatest_spread), reason = "no limit is given"
    require spread <= greatest_spread
  }
  clause "4" {
    title = "Greatest rise from a cylinder to its manifold", applies = given(greatest_rise), reason = "no limit is given"
    require max(rise) <= greatest_rise
  }
  clause "5" {
    title = "Imbalance of the manifolds", applies = given(greatest_imbalance), reason = "no limit is given"
    require imbalance <= greatest_imbalance
  }
  clause "6" {
    title = "Temperature ratio across the turbine", applies = given(least_turbine_ratio), reason = "no limit is given"
    require turbine_ratio >= least_turbine_ratio
  }

  assume { when = true, message = "The readings are at one steady load. Shares are of temperatures in kelvin, and are smaller than those of degrees Celsius." }
  grid {
    title = "Cylinders"
    column { title = "Cylinder", values = cylinders.cylinder }
    column { title = "Temperature", values = cylinders.temperature }
    column { title = "Deviation", values = deviation }
    column { title = "Rise to the manifold", values = rise }
  }
}
