# A stability booklet: ten tanks, four conditions, two damage cases, hull girder strength and the load line.

project { title = "General cargo ship G-100: stability booklet", number = "G100-101", revision = "A" }

let summer_draught = 6.4 m
let sides = table {
  | name        | low [m] | high [m] |
  | "port"      | 0       | 9        |
  | "starboard" | -9      | 0        |
}

vessel ship {
  type = "general_cargo"
  hull = offsets("cargo_ship_offsets.csv")
  aft_perpendicular = 0 m
  fore_perpendicular = 100 m

  for row in csv("cargo_ship_weights.csv") {
    weight lightship { mass = row.mass, cog = (row.x, 0 m, row.z), extent = (row.aft, row.fore) }
  }

  tank fore_peak { shape = box((92, 101) m, (-9, 9) m, (0, 7) m), density = 1025 kg/m^3, use = "ballast" }
  tank fresh_water { shape = box((-3, 4) m, (-9, 9) m, (5, 8) m), density = 1000 kg/m^3, use = "consumable" }
  for side in sides {
    tank fuel { shape = box((20, 36) m, (side.low, side.high), (0, 1.3) m), density = 950 kg/m^3, use = "consumable" }
    tank bottom_3 { shape = box((36, 55) m, (side.low, side.high), (0, 1.3) m), density = 1025 kg/m^3, use = "ballast" }
    tank bottom_2 { shape = box((55, 74) m, (side.low, side.high), (0, 1.3) m), density = 1025 kg/m^3, use = "ballast" }
    tank bottom_1 { shape = box((74, 92) m, (side.low, side.high), (0, 1.3) m), density = 1025 kg/m^3, use = "ballast" }
  }
  compartment engine_room { shape = box((4, 20) m, (-9, 9) m, (0, 9) m), use = "machinery", permeability = 0.85 }
  compartment forward_hold { shape = box((80, 92) m, (-9, 9) m, (1.3, 9) m), use = "dry_cargo", permeability = 0.95 }

  for y in [-4, 4] m {
    opening engine_room_vent { at = (10 m, y, 13 m) }
    opening door { at = (18 m, y, 9.6 m), kind = "weathertight" }
  }
  windage accommodation { profile = [(1, 9), (17, 9), (17, 19), (6, 19), (6, 11.5), (1, 11.5)] m, breadth = 15 m }
  windage hatches { profile = [(22, 9), (88, 9), (88, 10.5), (22, 10.5)] m, breadth = 13 m }
  windage bow { profile = [(90, 9), (100, 9), (100, 11.4), (90, 11.4)] m, breadth = 8 m }
  superstructure forecastle { kind = "forecastle", length = 10 m, height = 2.4 m }
  superstructure poop { kind = "poop", length = 14 m, height = 2.5 m }
}

loading laden_departure {
  vessel = ship
  weight cargo { mass = 5300 t, cog = (52.5, 0, 5.3) m, extent = (20, 88) m }
  fill fuel { amount = 95 %, free_surface = "greatest" }
  fill fresh_water { amount = 60 t }
}

loading laden_arrival {
  vessel = ship
  based_on = laden_departure
  fill fuel { amount = 10 % }
  fill fresh_water { amount = 6 t }
}

loading ballast_departure {
  vessel = ship
  fill fuel { amount = 95 %, free_surface = "greatest" }
  fill fresh_water { amount = 60 t }
  fill fore_peak { amount = 100 % }
  fill bottom_1 { amount = 100 % }
  fill bottom_2 { amount = 100 % }
  fill bottom_3 { amount = 100 % }
}

loading ballast_arrival {
  vessel = ship
  based_on = ballast_departure
  fill fuel { amount = 10 % }
  fill fresh_water { amount = 6 t }
}

for condition in [laden_departure, laden_arrival, ballast_departure, ballast_arrival] {
  analysis intact: stability { loading = condition }
  check general: imo.is_code_2008.general { stability = intact }
  check weather: imo.is_code_2008.weather { stability = intact, bilge_keel_area = 20 m^2 }
}

loading holed_forward { vessel = ship, based_on = laden_departure, flooded = [ship.forward_hold, ship.bottom_1["starboard"]] }
loading holed_aft { vessel = ship, based_on = laden_departure, flooded = [ship.engine_room] }

for condition in [holed_forward, holed_aft] {
  analysis damaged: stability { loading = condition }
  check survival: imo.load_lines.damage { stability = damaged }
}

for condition in [laden_departure, ballast_departure] {
  analysis girder: still_water_loads { loading = condition }
  check strength: iacs.ur_s11.longitudinal_strength {
    loads = girder
    scantling_draught = summer_draught
    deck_modulus = 2.3 m^3
    keel_modulus = 2.8 m^3
  }
}

accept not_judged {
  on = strength
  reason = "This booklet shows that each loading suits the midship section. Shear, buckling and the ends belong to the structural design."
  by = "Design office"
}

analysis soundings: tank_table { vessel = ship }

check marks: imo.load_lines.freeboard { vessel = ship, ship_type = "B", deck_thickness = 12 mm, summer_draught = summer_draught }

constraint load_line {
  title = "No condition is deeper than the summer load line"
  require max(intact.equilibrium.draught) <= summer_draught
}
