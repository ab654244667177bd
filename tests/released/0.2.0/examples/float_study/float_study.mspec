# What makes a floating house stable: three sweeps of its float, and the least breadth that passes.
# The models and scenarios are those of Karczewski and Piątek (2020), Polish Maritime Research 27(3).

project { title = "Floating house: the choice of float", revision = "A" }

let breadth = 7 m
let depth = 1.5 m
let density = 275 kg/m^3

let length = 16 m
let house_height = 6 m
let wind_pressure = 600 Pa

vessel home {
  hull = box(x = (0 m, length), y = (-breadth / 2, breadth / 2), z = (0 m, depth))
  weight float { mass = density * length * breadth * depth, cog = (length / 2, 0 m, depth / 2) }
  weight house { mass = 75 kg/m^3 * length * 6 m * house_height, cog = (length / 2, 0 m, depth + house_height / 2) }
  windage wall { area = length * house_height, at = (length / 2, 0 m, depth + house_height / 2) }
}
loading empty { vessel = home, water_density = 1000 kg/m^3 }
analysis calm: equilibrium { loading = empty }

# The paper's equation 4: the wind on the house's long wall, with its arm from half the draught.
let wind_moment = wind_pressure * length * house_height * (depth + (house_height - calm.draught) / 2)
analysis windy: equilibrium { loading = empty, heeling_moment = wind_moment }

# The limits of the paper's table 1 for Australia, with a smaller heel for comfort.
constraint guideline {
  title = "Heel and residual freeboard in wind"
  clause "heel" { title = "Heel in wind", require windy.heel <= 10 deg }
  clause "freeboard" { title = "Residual freeboard", require windy.freeboard >= 0.05 m }
}

# Model A is 6 m broad, and model B 7 m.
sweep by_density {
  vary breadth { values = [6, 7] m }
  vary density { values = 50 kg/m^3 .. 550 kg/m^3 step 50 kg/m^3 }
  record { heel = windy.heel, residual_freeboard = windy.freeboard, gm = calm.gm }
  checks = [guideline]
}

sweep by_depth {
  vary breadth { values = [6, 7] m }
  vary depth { values = 1.2 m .. 1.7 m step 0.05 m }
  record { heel = windy.heel, residual_freeboard = windy.freeboard, gm = calm.gm }
  checks = [guideline]
}

# A heavier float is made deeper, to keep its freeboard. The depths between the paper's two ends are interpolated.
sweep by_both {
  cases = table {
    | density [kg/m^3] | depth [m] |
    | 50               | 1.06      |
    | 150              | 1.18      |
    | 250              | 1.32      |
    | 350              | 1.51      |
    | 450              | 1.76      |
    | 550              | 2.11      |
  }
  vary breadth { values = [6, 7] m }
  record { heel = windy.heel, residual_freeboard = windy.freeboard, gm = calm.gm }
  checks = [guideline]
}

sweep narrowest {
  vary density { values = 100 kg/m^3 .. 500 kg/m^3 step 100 kg/m^3 }
  limit least_breadth {
    vary breadth { between = (5, 10) m }
    checks = [guideline]
    tolerance = 5 mm
  }
}
