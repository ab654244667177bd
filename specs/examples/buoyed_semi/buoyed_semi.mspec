# A semi-submersible with a 10 MW turbine on four buoyed lines: DNV's limit states, and fatigue.
# The layout, the lines' lengths and the total mass follow Mazarakos and Tsaousis (2024), Polish Maritime Research 31(1).
# It is no validation case: the paper's pretension does not follow from its geometry. The columns' sizes, the order and the
# stiffness of the segments, and the weather of a sheltered site are assumed. The upper chain is heavier than the paper's.

project { title = "Four-line semi-submersible with buoys", revision = "A" }

let bearings = [45, 135, 225, 315] deg
let polar(radius, bearing, z) = (radius * cos(bearing), radius * sin(bearing), z)
let column_radius = 34.39 m

vessel semi {
  hull = union(
    cylinder(start = (0, 0, -20) m, end = (0, 0, 12) m, diameter = 8.3 m),
    [cylinder(start = polar(column_radius, b, -20 m), end = polar(column_radius, b, 12 m), diameter = 10.3 m) for b in bearings]
  )
  baseline = -20 m
  shape_coefficient = 0.5

  drag centre { start = (0, 0, -20) m, end = (0, 0, 12) m, diameter = 8.3 m, cd = 0.7, end_cd = 2 }
  for b in bearings {
    drag column { start = polar(column_radius, b, -20 m), end = polar(column_radius, b, 12 m), diameter = 10.3 m, cd = 0.7, end_cd = 2 }
  }
  windage turbine { area = 750 m^2, at = (0, 0, 70) m, shape_coefficient = 0.7 }

  weight all { mass = 7728 t, cog = (0, 0, -9.91) m, radii = (31.6, 31.6, 29.4) m }
}

loading installed { vessel = semi }

line_type heavy: studless_chain { grade = "R4", diameter = 87 mm, wet_weight = 1400 N/m, corrosion_allowance = 4 mm }
line_type light: studless_chain { grade = "R4", diameter = 58 mm, corrosion_allowance = 4 mm }

mooring spread {
  for b in bearings {
    line leg {
      fairlead = polar(40.39 m, b, -14 m)
      anchor = (635 m * cos(b), 635 m * sin(b))
      segment { type = heavy, length = 484.5 m }
      buoy { buoyancy = 176 kN }
      segment { type = light, length = 351 m }
    }
  }
}

environment gale {
  depth = 200 m
  waves: jonswap { hs = 4 m, tp = 9 s, heading = 0 deg }
  wind { speed = 20 m/s, heading = 0 deg }
  current { speed = 0.3 m/s, heading = 0 deg }
}

let seas = table {
  | hs [m] | tp [s] | wind [m/s] | hours |
  | 0.5    | 4.5    | 4          | 5300  |
  | 1      | 5.5    | 7          | 2700  |
  | 2      | 7      | 11         | 700   |
  | 3      | 8      | 15         | 60    |
}

environment year_round {
  depth = 200 m
  waves: scatter { hs = seas.hs, tp = seas.tp, wind_speeds = seas.wind, occurrences = seas.hours, headings = 0 deg .. 315 deg step 45 deg }
}

analysis storm: mooring_tensions {
  loading = installed
  mooring = spread
  environment = gale
  rotations = [0, 22.5, 45] deg
  broken = "each"
  panel_size = 2 m
}
analysis wear: mooring_fatigue { loading = installed, mooring = spread, environment = year_round, panel_size = 2 m }

# With a line broken the platform drifts by some 500 m, so the mooring has no redundancy and is of class 2.
check strength: dnv.st_0119.line_strength { tensions = storm, consequence_class = 2, dynamic_amplification = 1.6 }
check endurance: dnv.os_e301.fatigue { cycles = wear, life = 25 year }

accept line_dynamics {
  on = storm
  reason = "MoorPy 1.3.0's linearised line, driven by this storm's motions, gave the windward line 2.7 to 2.8 times the quasi-static tension at wave frequencies. With the slow drift, that makes the dynamic part 1.53 times as great, and the check raises it by 1.6. It would still pass at 2."
  by = "Design office"
}
