# A floating wind turbine on three chains: statics, storm tensions and API RP 2SK.
# The platform and its mooring are those of Robertson et al. (2014), NREL/TP-5000-60601.
# The weather, the windage, the chain's grade and the anchors are assumed.

project { title = "OC4 DeepCwind: station keeping", revision = "A" }

let bearings = [60, 180, 300] deg
let polar(radius, bearing, z) = (radius * cos(bearing), radius * sin(bearing), z)
let column_radius = 28.868 m

vessel platform {
  hull = union(
    cylinder(start = (0, 0, -20) m, end = (0, 0, 10) m, diameter = 6.5 m),
    [
      revolve(profile = [(12, -20), (12, -14), (6, -14), (6, 12)] m, at = (column_radius * cos(b), column_radius * sin(b)))
      for b in bearings
    ]
  )
  baseline = -20 m
  reference_point = (0, 0, 0) m
  deck_edge = [polar(column_radius + 6 m, b, 12 m) for b in bearings]
  shape_coefficient = 0.5

  for b in bearings {
    member spoke { start = polar(3.25 m, b, -17 m), end = polar(16.87 m, b, -17 m), diameter = 1.6 m, ca = 0.63, cd = 0.63 }
    member rim { start = polar(19.42 m, b + 18 deg, -17 m), end = polar(19.42 m, b + 102 deg, -17 m), diameter = 1.6 m, ca = 0.63, cd = 0.63 }
    member brace { start = polar(3.25 m, b, -16.2 m), end = polar(22.87 m, b, 9.13 m), diameter = 1.6 m, ca = 0.63, cd = 0.63 }
    drag column { start = polar(column_radius, b, -14 m), end = polar(column_radius, b, 12 m), diameter = 12 m, cd = 0.61 }
    drag base { start = polar(column_radius, b, -20 m), end = polar(column_radius, b, -14 m), diameter = 24 m, cd = 0.68, end_cd = 4.8 }
  }
  drag centre { start = (0, 0, -20) m, end = (0, 0, 10) m, diameter = 6.5 m, cd = 0.56 }

  windage tower_side { area = 400 m^2, at = (0, 0, 46) m, shape_coefficient = 0.6 }
  windage parked_rotor { area = 120 m^2, at = (0, 0, 90) m }

  weight floater { mass = 13_473 t, cog = (0, 0, -13.46) m, radii = (22.51, 22.51, 30.166) m }
  weight tower { mass = 249.718 t, cog = (0, 0, 43.4) m, radii = (22, 22, 2.5) m }
  weight turbine { mass = 350 t, cog = (0, 0, 89.6) m, radii = (8, 8, 8) m }
}

loading installed { vessel = platform }

line_type chain: studless_chain {
  grade = "R5"
  diameter = 76.6 mm
  corrosion_allowance = 4 mm
  wet_weight = 1065.3 N/m
  stiffness = 753.6 MN
}

mooring spread {
  for b in bearings {
    line leg {
      fairlead = polar(40.868 m, b, -14 m)
      anchor = (837.6 m * cos(b), 837.6 m * sin(b))
      segment { type = chain, length = 835.5 m }
    }
  }
}

environment rated_wind {
  depth = 200 m
  force thrust { value = (800, 0, 0) kN, at = (0, 0, 90) m }
}

environment survival {
  depth = 200 m
  waves: jonswap { hs = 8 m, tp = 13 s, gamma = 2.5, heading = 0 deg }
  wind { speed = 30 m/s, heading = 0 deg }
  current { speed = 0.6 m/s, heading = 0 deg }
}

analysis producing: mooring_statics { loading = installed, mooring = spread, environment = rated_wind }

# This one block runs hydrostatics, wave loads, motions and the mooring. By symmetry, 0° to 60° covers every heading.
analysis storm: mooring_tensions {
  loading = installed
  mooring = spread
  environment = survival
  rotations = 0 deg .. 60 deg step 15 deg
  broken = "each"
  panel_size = 3.5 m  # quicker than the solver's own choice
}

check strength: api.rp_2sk.line_strength { tensions = storm }
check anchors: api.rp_2sk.pile_anchors { tensions = storm, mooring = "permanent", lateral_capacity = 6500 kN, axial_capacity = 1500 kN }

# These tensions are quasi-static, and this chain's dynamics matter. So the design keeps the margin that they take.
let dynamic_ratio = 1.5
constraint with_dynamics {
  title = "API's factors for a dynamic analysis, on tensions raised for line dynamics"
  require dynamic_ratio * storm.utilisation <= 1 / 1.67
  require dynamic_ratio * storm.damaged.utilisation <= 1 / 1.25
  require dynamic_ratio * storm.max_tension <= anchors.lateral_capacity / 1.6
}

accept line_dynamics {
  on = storm
  reason = "MoorDyn 2.7.2, driven by this storm's motions, gave the windward line peaks of 3170 to 3270 kN in three seeds, or up to 1.38 times the quasi-static tension. The chain and the anchors meet the dynamic factors at 1.5 times it, where the uplift is 330 kN. The broken cases were not simulated, and have a margin of more than three."
  by = "Design office"
}

constraint operation {
  title = "The turbine's tilt and the cable's reach, with all lines intact"
  require producing.trim <= 5 deg
  require storm.max_offset <= 25 m
}
