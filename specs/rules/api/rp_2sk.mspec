# API RP 2SK, station keeping of floating structures. No figure or clause number has been checked against the original.

rule line_strength(tensions: mooring_tensions, intact_factor = 2.00, damaged_factor = 1.43) {
  title = "Strength of mooring lines, quasi-static analysis"
  source = "API RP 2SK"
  edition = "3rd edition"
  basis = "one_source"
  prescribed = ["intact_factor", "damaged_factor"]

  assume {
    when = true
    message = "These are the factors of a quasi-static analysis. The lower ones of a dynamic analysis do not apply, and the transient after a break is not judged."
  }
  assume { when = true, message = "The environment is taken to be the design one: of 100 years for a permanent mooring. Offsets, clearances and the creep of fibre rope are not judged." }

  import "../parts/design_storm.mspec"
  import "../parts/lifted_anchors.mspec"

  reserve {
    code = "relaxed_figure"
    when = intact_factor < 2.00 or damaged_factor < 1.43
    message = "A safety factor is below the rule's 2.00 intact or 1.43 damaged. Those of a dynamic analysis are not for quasi-static tensions."
  }

  clause "inputs.factors" {
    title = "No factor is below 1"
    require not (min(intact_factor, damaged_factor) < 1)
  }

  clause "intact" {
    title = "Safety factor with all lines intact"
    for segment in tensions.segments {
      require segment.max_tension <= segment.breaking_load / intact_factor
    }
  }

  clause "damaged" {
    title = "Safety factor with one line broken"
    for segment in tensions.damaged.segments {
      require segment.max_tension <= segment.breaking_load / damaged_factor
    }
  }
}

# The published anchor factors are for loads from a dynamic analysis. For quasi-static loads they are raised by 2.00 / 1.67,
# the ratio between the two methods' factors for a line. That ratio is this pack's own choice.
let quasi_static_ratio = 1.2

let lines_beside(tensions, chosen) = [line for line in tensions.mooring.lines if not line in chosen]

# For a permanent mooring. `lines` chooses the lines whose anchors have this capacity.
rule drag_anchors(
  tensions: mooring_tensions,
  holding_capacity: force,
  lines: list(line) = tensions.mooring.lines,
  allowed_uplift: force = 0 kN,
  allowed_swing = 15 deg,
  intact_factor = 1.5 * quasi_static_ratio,
  damaged_factor = 1.0 * quasi_static_ratio
) {
  title = "Drag anchors of a permanent mooring"
  source = "API RP 2SK"
  edition = "3rd edition"
  basis = "unconfirmed"
  prescribed = ["allowed_uplift", "intact_factor", "damaged_factor"]

  assume { when = true, message = "The factors of a dynamic analysis, 1.5 and 1.0, are by default raised by a fifth for these quasi-static loads." }

  import "../parts/design_storm.mspec"

  reserve {
    code = "not_judged"
    when = count(lines_beside(tensions, lines)) > 0
    parts = lines_beside(tensions, lines)
    message = "This check leaves out some of the anchors, and no other judges them all."
    advice = "Add a check for the other `lines`."
    subject = tensions
    covered_by = ["api.rp_2sk.drag_anchors", "api.rp_2sk.pile_anchors"]
  }

  reserve {
    code = "relaxed_figure"
    when = intact_factor < 1.5 * quasi_static_ratio or damaged_factor < 1.0 * quasi_static_ratio
    message = "A safety factor is below the 1.8 intact or 1.2 damaged that quasi-static loads need."
  }

  reserve {
    code = "relaxed_figure"
    when = allowed_uplift > 0 kN or allowed_swing > 15 deg
    message = "Uplift, or a turn of more than 15°, is allowed on a drag anchor."
    advice = "Show that this anchor holds such a load in this soil."
  }

  clause "inputs.factors" {
    title = "No factor is below 1"
    require not (min(intact_factor, damaged_factor) < 1)
  }

  clause "intact" {
    title = "Holding capacity with all lines intact"
    for line in lines {
      require tensions.line(line).anchor_tension <= holding_capacity / intact_factor
    }
  }

  clause "damaged" {
    title = "Holding capacity with one line broken"
    for line in lines {
      require tensions.damaged.line(line).anchor_tension <= holding_capacity / damaged_factor
    }
  }

  clause "uplift" {
    title = "Uplift on the anchor, intact or damaged"
    for line in lines {
      require max(tensions.line(line).anchor_uplift, tensions.damaged.line(line).anchor_uplift) <= allowed_uplift
    }
  }

  # The limit is this pack's own: a drag anchor's capacity holds only near the direction in which it was set.
  clause "direction" {
    title = "Turn of the line about its anchor, intact or damaged"
    for line in lines {
      require max(tensions.line(line).anchor_swing, tensions.damaged.line(line).anchor_swing) <= allowed_swing
    }
  }
}

let pile_factors = table {
  | mooring     | intact_lateral | intact_axial | damaged_lateral | damaged_axial |
  | "permanent" | 1.6            | 2.0          | 1.2             | 1.5           |
  | "mobile"    | 1.2            | 1.5          | 1.0             | 1.2           |
}

# Driven piles and suction anchors. The capacities are those under the inclined load, so each allows for the other.
rule pile_anchors(
  tensions: mooring_tensions,
  mooring: one_of("permanent", "mobile"),
  lateral_capacity: force,
  axial_capacity: force,
  lines: list(line) = tensions.mooring.lines,
  load_factor = quasi_static_ratio
) {
  title = "Pile and suction anchors"
  source = "API RP 2SK"
  edition = "3rd edition"
  basis = "unconfirmed"
  prescribed = []

  let factors = lookup(pile_factors, mooring = mooring)

  assume { when = true, message = "The factors are those of a dynamic analysis, so these quasi-static loads are multiplied by `load_factor`. The loads are at the seabed, and not at a buried padeye." }

  import "../parts/design_storm.mspec"

  reserve {
    code = "not_judged"
    when = count(lines_beside(tensions, lines)) > 0
    parts = lines_beside(tensions, lines)
    message = "This check leaves out some of the anchors, and no other judges them all."
    advice = "Add a check for the other `lines`."
    subject = tensions
    covered_by = ["api.rp_2sk.drag_anchors", "api.rp_2sk.pile_anchors"]
  }

  reserve {
    code = "relaxed_figure"
    when = load_factor < quasi_static_ratio
    message = "The anchors' factors are for a dynamic analysis, and these quasi-static loads are raised by less than a fifth."
  }

  clause "inputs.factors" {
    title = "No factor is below 1"
    require not (load_factor < 1)
  }

  clause "intact lateral" {
    title = "Lateral capacity with all lines intact"
    for line in lines {
      require load_factor * tensions.line(line).anchor_horizontal <= lateral_capacity / factors.intact_lateral
    }
  }

  clause "intact axial" {
    title = "Axial capacity with all lines intact"
    for line in lines {
      require load_factor * tensions.line(line).anchor_uplift <= axial_capacity / factors.intact_axial
    }
  }

  clause "damaged lateral" {
    title = "Lateral capacity with one line broken"
    for line in lines {
      require load_factor * tensions.damaged.line(line).anchor_horizontal <= lateral_capacity / factors.damaged_lateral
    }
  }

  clause "damaged axial" {
    title = "Axial capacity with one line broken"
    for line in lines {
      require load_factor * tensions.damaged.line(line).anchor_uplift <= axial_capacity / factors.damaged_axial
    }
  }
}

# N = K / R^M, where K = intercept / 10^(mean_effect × mean tension / reference strength).
let tn_curves = table {
  | construction      | slope | intercept | mean_effect |
  | "stud_link_chain" | 3.0   | 1000      | 0           |
  | "studless_chain"  | 3.0   | 316       | 0           |
  | "six_strand_wire" | 4.09  | 1584.9    | 2.79        |
  | "spiral_strand"   | 5.05  | 1778.3    | 3.43        |
}
let connecting_link_intercept = 178
let is_chain(segment) = segment.construction in ["stud_link_chain", "studless_chain"]
let orq_breaking_load(diameter) = 0.0211 kN * (diameter / 1 mm)^2 * (44 - 0.08 * diameter / 1 mm)

# `connecting_links` is true where the chain has Kenter or Baldt links in it.
rule fatigue(cycles: mooring_fatigue, life: time, connecting_links = false, safety_factor = 3) {
  title = "Fatigue of mooring lines, by T-N curves"
  source = "API RP 2SK"
  edition = "3rd edition"
  basis = "unconfirmed"
  prescribed = ["safety_factor"]

  assume { when = true, message = "Only tension is judged: not the bending of links or rope at a fairlead, nor wear on the seabed." }
  assume { when = not connecting_links, message = "Any chain is taken to have no Kenter or Baldt links, which would shorten its life." }
  assume { when = true, message = "Half of the corrosion allowance is taken off. A wire's curve is that of the highest mean tension." }

  reserve {
    code = "relaxed_figure"
    when = safety_factor < 3
    message = "The factor on the life is below the rule's 3."
  }

  clause "inputs" {
    title = "The life is more than zero"
    require not (life <= 0 year)
  }

  clause "inputs.factors" {
    title = "No factor is below 1"
    require not (safety_factor < 1)
  }

  for segment in cycles.segments {
    let tn = (
      if segment.construction != "polyester" then lookup(tn_curves, construction = segment.construction)
      else missing("API RP 2SK has no T-N curve for fibre rope: judge this mooring by `dnv.os_e301.fatigue`")
    )
    let slope = tn.slope
    let worn_diameter = segment.nominal_diameter - segment.corrosion_allowance / 2
    # Chain of any grade is measured against ORQ chain of its size.
    let reference_strength = (
      if is_chain(segment) then orq_breaking_load(worn_diameter)
      else segment.breaking_load * (worn_diameter / segment.nominal_diameter)^2
    )
    let intercept = (
      if is_chain(segment) and connecting_links then connecting_link_intercept
      else tn.intercept / 10^(tn.mean_effect * segment.mean_tension / reference_strength)
    )
    let damage = segment.cycles_per_year * life / 1 year * (segment.equivalent_range(slope) / reference_strength)^slope / intercept

    clause "T-N" {
      title = "Fatigue damage over the life, times the safety factor"
      require safety_factor * damage <= 1
    }
  }
}
