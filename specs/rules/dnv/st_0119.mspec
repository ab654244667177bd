# DNV-ST-0119, floating wind turbine structures. No figure or clause number has been checked against the original.

let load_factors = table {
  | consequence_class | uls_mean | uls_dynamic | als_mean | als_dynamic |
  | 1                 | 1.30     | 1.75        | 1.00     | 1.10        |
  | 2                 | 1.50     | 2.20        | 1.00     | 1.25        |
}

# The mean and the dynamic tension come from one case, so the worst case is found after the factors are applied.
let design_tension(segment, on_mean, on_dynamic) = max(
  [on_mean * case.mean_tension + on_dynamic * (case.max_tension - case.mean_tension) for case in segment.cases]
)

# The standard has no factors for a quasi-static analysis. `dynamic_amplification` is the dynamic part of the tension from
# a dynamic analysis over that from this one. Without it the check can fail, but it cannot pass.
rule line_strength(tensions: mooring_tensions, consequence_class: number, dynamic_amplification: number = none) {
  title = "Strength of mooring lines of a floating wind turbine"
  source = "DNV-ST-0119, Sec.8"
  edition = "edition not known"
  basis = "one_source"
  prescribed = []
  applies = not given(tensions.loading.vessel.type) or tensions.loading.vessel.type in ["pontoon", "other"]
  reason = "it is for a floating wind turbine, and this vessel is a ship: use `dnv.os_e301.line_strength`"

  let factors = lookup(load_factors, consequence_class = consequence_class)
  let amplification = if given(dynamic_amplification) then dynamic_amplification else 1

  warn { when = true, message = "DNV-ST-0119 is written for dynamic analysis, and these tensions are quasi-static. Its factors do not cover line dynamics, which only `dynamic_amplification` brings in." }
  assume { when = true, message = "The environment is taken to be the 50-year one. A mooring with no redundancy is of consequence class 2." }

  import "../parts/design_storm.mspec"
  import "../parts/lifted_anchors.mspec"

  # The 30° is this pack's own mark of a unit that has left its station.
  reserve {
    code = "relaxed_figure"
    when = consequence_class == 1 and given(tensions.damaged) and max(tensions.damaged.lines.anchor_swing) > 30 deg
    message = "Class 1 is claimed, but with one line broken the unit drifts so far that the others swing about their anchors. A mooring with no redundancy is of class 2."
    advice = "Use `consequence_class = 2`, or add lines."
  }

  clause "inputs.class" {
    title = "The consequence class is 1 or 2"
    require consequence_class in [1, 2]
  }

  clause "method" {
    title = "Line dynamics are allowed for"
    require dynamic_amplification >= 1
  }

  clause "ULS" {
    title = "Design tension with all lines intact"
    for segment in tensions.segments {
      require design_tension(segment, factors.uls_mean, amplification * factors.uls_dynamic) <= 0.95 * segment.breaking_load
    }
  }

  clause "ALS" {
    title = "Design tension with one line broken"
    for segment in tensions.damaged.segments {
      require design_tension(segment, factors.als_mean, amplification * factors.als_dynamic) <= 0.95 * segment.breaking_load
    }
  }
}
