# A house on a concrete float: heel and freeboard in wind, by three guidelines.

project { title = "Floating home, 14 m by 8 m", revision = "A" }

let wind_pressure = 450 Pa

vessel home {
  hull = box(x = (0, 14) m, y = (-4, 4) m, z = (0, 1.9) m)
  weight float { mass = 92 t, cog = (7, 0, 0.85) m }
  weight house { mass = 34 t, cog = (7, 0, 4.2) m }
  tank water { shape = box((1, 3) m, (-1, 1) m, (0.2, 1.2) m), density = 1000 kg/m^3 }
  windage house_side { profile = [(1, 1.9), (13, 1.9), (13, 6.5), (7, 7.6), (1, 6.5)] m, breadth = 7 m }
  for y in [-3.5, 3.5] m {
    opening door_sill { at = (7 m, y, 2.1 m) }
  }
}

loading lived_in {
  vessel = home
  water_density = 1000 kg/m^3
  weight furniture { mass = 6 t, cog = (8.5, 0, 3.5) m }
  fill water { amount = 50 % }
}

analysis intact: stability { loading = lived_in, heels = 0 deg .. 20 deg step 2 deg }

# Ten guests stand on one side of the terrace.
let guests = 10 * 75 kg * gravity * 3.5 m

check canada: floating_buildings.british_columbia { stability = intact, wind_pressure = wind_pressure, heeling_moment = guests }
check denmark: floating_buildings.denmark { stability = intact, wind_pressure = wind_pressure, heeling_moment = guests }
check queensland: floating_buildings.queensland { stability = intact, wind_pressure = wind_pressure, heeling_moment = guests }
