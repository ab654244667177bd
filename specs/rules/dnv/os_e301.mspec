# DNV-OS-E301, position mooring. No figure or clause number has been checked against the original.

# For a quasi-static analysis, one factor is on the whole tension.
let quasi_static_factors = table {
  | consequence_class | uls  | als  |
  | 1                 | 1.70 | 1.10 |
  | 2                 | 2.50 | 1.35 |
}

let characteristic_strength(segment) = 0.95 * segment.breaking_load

# Class 1 is for a failure that is unlikely to cost a life, or cause a collision, a spill or a sinking. Class 2 is for the rest.
rule line_strength(
  tensions: mooring_tensions,
  consequence_class: number,
  uls_factor: number = lookup(quasi_static_factors, consequence_class = consequence_class).uls,
  als_factor: number = lookup(quasi_static_factors, consequence_class = consequence_class).als
) {
  title = "Strength of mooring lines, quasi-static analysis"
  source = "DNV-OS-E301, Ch.2 Sec.2"
  edition = "editions of about 2010 to 2015"
  basis = "one_source"
  prescribed = ["uls_factor", "als_factor"]

  assume { when = true, message = "These are the factors of a quasi-static analysis. The environment is taken to be the standard's: 100-year wind and waves with a 10-year current." }
  assume { when = true, message = "The unit is taken to be no wind turbine, for which `dnv.st_0119.line_strength` has higher factors. Offsets, clearances and the transient after a break are not judged." }

  import "../parts/design_storm.mspec"
  import "../parts/lifted_anchors.mspec"

  reserve {
    code = "edition"
    when = given(tensions.loading.vessel.contract_date) and tensions.loading.vessel.contract_date >= date("2021-07-01")
    message = "The vessel was contracted after the edition of July 2021 came out, and these figures are those of about 2010 to 2015."
    advice = "Use `dnv.os_e301.line_strength_2021`."
  }

  reserve {
    code = "relaxed_figure"
    when = any([uls_factor < row.uls or als_factor < row.als for row in quasi_static_factors if row.consequence_class == consequence_class])
    message = "A factor is below the standard's for a quasi-static analysis in this class."
  }

  clause "inputs.class" {
    title = "The consequence class is 1 or 2"
    require consequence_class in [1, 2]
  }

  clause "inputs.factors" {
    title = "No factor is below 1"
    require not (min(uls_factor, als_factor) < 1)
  }

  clause "ULS" {
    title = "Design tension with all lines intact"
    for segment in tensions.segments {
      require uls_factor * segment.max_tension <= characteristic_strength(segment)
    }
  }

  clause "ALS" {
    title = "Design tension with one line broken"
    for segment in tensions.damaged.segments {
      require als_factor * segment.max_tension <= characteristic_strength(segment)
    }
  }
}

# A line that slackens in the storm still has its pretension in calm water.
let design_tension(segment, on_pretension, on_environment) = (
  on_pretension * segment.pretension + on_environment * max(segment.max_tension - segment.pretension, 0 kN)
)

# No public source gives this edition's factors. Take those for the class and the method from your copy of the standard.
rule line_strength_2021(
  tensions: mooring_tensions,
  uls_pretension_factor: number,
  uls_environment_factor: number,
  als_pretension_factor: number,
  als_environment_factor: number
) {
  title = "Strength of mooring lines, with the author's factors"
  source = "DNV-OS-E301, Ch.2 Sec.2"
  edition = "July 2021"
  basis = "unconfirmed"
  prescribed = []

  warn { when = true, message = "The factors are the author's, and the tensions are quasi-static and from the frequency domain. The factors must be those for this method; the older editions' do not belong in this equation." }

  import "../parts/design_storm.mspec"
  import "../parts/lifted_anchors.mspec"

  # The least of any class and method, as recalled and not confirmed.
  reserve {
    code = "relaxed_figure"
    when = uls_pretension_factor < 1.2 or uls_environment_factor < 1.35 or als_environment_factor < 1.05
    message = "A factor is below any that this edition is thought to have: 1.2 and 1.35 intact, and 1.0 and 1.05 damaged."
    advice = "Check the factors against your copy of the standard."
  }

  clause "inputs.factors" {
    title = "No factor is below 1"
    require not (min(uls_pretension_factor, uls_environment_factor, als_pretension_factor, als_environment_factor) < 1)
  }

  clause "ULS" {
    title = "Design tension with all lines intact"
    for segment in tensions.segments {
      require design_tension(segment, uls_pretension_factor, uls_environment_factor) < characteristic_strength(segment)
    }
  }

  clause "ALS" {
    title = "Design tension with one line broken"
    for segment in tensions.damaged.segments {
      require design_tension(segment, als_pretension_factor, als_environment_factor) < characteristic_strength(segment)
    }
  }
}

# N = intercept / s^slope. For steel, s is the range of stress in MPa. For polyester, it is the range over the strength.
let sn_curves = table {
  | construction      | slope | intercept | sections |
  | "stud_link_chain" | 3.0   | 1.2e11    | 2        |
  | "studless_chain"  | 3.0   | 6.0e10    | 2        |
  | "six_strand_wire" | 4.0   | 3.4e14    | 1        |
  | "spiral_strand"   | 4.8   | 1.7e17    | 1        |
  | "polyester"       | 13.46 | 0.259     | 0        |
}

# The factor for steel runs from 5 to 8 as two neighbouring lines come to have the same damage. The default is the highest.
rule fatigue(cycles: mooring_fatigue, life: time, steel_factor = 8, polyester_factor = 60) {
  title = "Fatigue of mooring lines, by S-N curves"
  source = "DNV-OS-E301, Ch.2 Sec.2"
  edition = "editions of about 2010 to 2015"
  basis = "unconfirmed"
  prescribed = ["steel_factor", "polyester_factor"]

  assume { when = true, message = "Only tension is judged: not the bending of links or rope at a fairlead, nor wear on the seabed." }
  assume { when = true, message = "Half of the corrosion allowance is taken off." }

  reserve {
    code = "edition"
    when = given(cycles.loading.vessel.contract_date) and cycles.loading.vessel.contract_date >= date("2021-07-01")
    message = "The vessel was contracted after the edition of July 2021 came out, and these figures are those of about 2010 to 2015."
  }

  reserve {
    code = "relaxed_figure"
    when = steel_factor < 8 or polyester_factor < 60
    message = "A factor on the life is below the standard's 8 for steel or 60 for polyester. Steel's may fall to 5 only where neighbouring lines differ in damage, which is not judged."
  }

  clause "inputs" {
    title = "The life is more than zero"
    require not (life <= 0 year)
  }

  clause "inputs.factors" {
    title = "No factor is below 1"
    require not (min(steel_factor, polyester_factor) < 1)
  }

  for segment in cycles.segments {
    let sn = lookup(sn_curves, construction = segment.construction)
    let slope = sn.slope
    let is_steel = segment.construction != "polyester"
    let unit_range = (
      if is_steel then 1 MPa * sn.sections * pi / 4 * (segment.nominal_diameter - segment.corrosion_allowance / 2)^2
      else segment.breaking_load
    )
    let damage = segment.cycles_per_year * life / 1 year * (segment.equivalent_range(slope) / unit_range)^slope / sn.intercept

    clause "FLS" {
      title = "Fatigue damage over the life, times the safety factor"
      require (if is_steel then steel_factor else polyester_factor) * damage <= 1
    }
  }
}
