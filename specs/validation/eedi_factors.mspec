# The correction factors of the EEDI, for made-up ships. Each has an engine frugal enough to meet phase 1.

project { title = "EEDI: correction factors" }

accept not_judged { reason = "Only the indices are compared here, and no ship is to be built.", by = "Validation suite" }

let ships = table {
  | ship          | type              | deadweight [t] | tonnage | mcr [kW] | speed [kn] | ice  | cargo [m^3] | features            |
  | "ice"         | "tanker"          | 50_000         | 30_000  | 12_000   | 20         | "IA" | none        | []                  |
  | "chemical"    | "tanker"          | 18_000         | 12_000  | 4000     | 14         | none | 20_000      | ["chemical_tanker"] |
  | "gas"         | "gas_carrier"     | 9000           | 14_000  | 4000     | 14         | none | 20_000      | ["carries_lng"]     |
  | "ro-pax"      | "ro_ro_passenger" | 4500           | 30_000  | 8000     | 20         | none | none        | []                  |
  | "light cargo" | "bulk_carrier"    | 45_000         | 40_000  | 5000     | 14         | none | 100_000     | []                  |
}
for row in ships {
  vessel ship {
    type = row.type, deadweight = row.deadweight, gross_tonnage = row.tonnage, reference_speed = row.speed, ice_class = row.ice
    particulars { cargo_volume = row.cargo, features = row.features }
    main_engine main { mcr = row.mcr, fuel = "diesel", sfc = 170 g/kWh }
    auxiliary_engine auxiliary { fuel = "diesel", sfc = 210 g/kWh }
  }
  check index: imo.marpol.eedi { vessel = ship, phase = 1, electric_load = 900 kW, generator_efficiency = 95 % }
}

vessel ro_ro {
  type = "ro_ro_cargo", deadweight = 10_000 t, reference_speed = 20 kn
  particulars { length = 180 m, breadth = 26 m, summer_draught = 7 m, displacement_volume = 20_000 m^3 }
  main_engine main { mcr = 12_000 kW, fuel = "diesel", sfc = 170 g/kWh }
  auxiliary_engine auxiliary { fuel = "diesel", sfc = 210 g/kWh }
}
vessel geared {
  type = "general_cargo", deadweight = 10_000 t, reference_speed = 15 kn
  particulars { length = 120 m, breadth = 20 m, summer_draught = 7.5 m, displacement_volume = 13_000 m^3 }
  for side in ["port", "starboard"] { crane deck_crane { safe_working_load = 60 t, reach = 25 m } }
  main_engine main { mcr = 4000 kW, fuel = "diesel", sfc = 170 g/kWh }
  auxiliary_engine auxiliary { fuel = "diesel", sfc = 210 g/kWh }
}
check ro_ro_index: imo.marpol.eedi { vessel = ro_ro, phase = 1 }
check geared_index: imo.marpol.eedi { vessel = geared, phase = 1 }

constraint factors {
  title = "Correction factors"
  source = "MEPC.364(79), paragraphs 2.2.8 to 2.2.14, worked out from the formulas"
  clause "1" { title = "fj of a tanker of ice class IA", require index["ice"].power_correction == 0.80053 within 0.002 % }
  clause "2" { title = "fi of that tanker", require index["ice"].capacity_correction == 1.011802 within 0.002 % }
  clause "3" { title = "fj of a ro-ro cargo ship", require ro_ro_index.power_correction == 0.35738 within 0.002 % }
  clause "4" { title = "fj of a general cargo ship", require geared_index.power_correction == 0.91070 within 0.002 % }
  clause "5" { title = "fl of two cranes", require geared_index.gear_correction == 1.021992 within 0.002 % }
  clause "6" { title = "fc of a chemical tanker", require index["chemical"].cubic_capacity_correction == 1.06254 within 0.002 % }
  clause "7" { title = "fc of a gas carrier with LNG", require index["gas"].cubic_capacity_correction == 1.56387 within 0.002 % }
  clause "8" { title = "fc of a ro-ro passenger ship", require index["ro-pax"].cubic_capacity_correction == 1.50480 within 0.002 % }
  clause "9" { title = "fc of a bulk carrier for light cargo", require index["light cargo"].cubic_capacity_correction == 1.12724 within 0.002 % }
}
