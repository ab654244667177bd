# Worked cases of the attained and required EEDI. Each ship is judged against a phase that it meets, since only the
# indices are compared here.

project { title = "EEDI: worked cases" }

accept not_judged { reason = "Only the indices are compared here, and no ship is to be built.", by = "Validation suite" }
accept empty_loop { reason = "A rating of zero in a table stands for a machine that the case does not have.", by = "Validation suite" }

let index = 1 g/(t*nmi)

# MEPC.364(79), appendix 4.
let kamsarmax = table {
  | case | diesel_mcr [kW] | diesel_sfc [g/kWh] | gas_mcr [kW] | gas_sfc [g/kWh] | liquid_sfc [g/kWh] | lng [m^3] | heavy [m^3] | availability | eedi   |
  | 2    | 0               |                    | 9930         | 136             | none               | 3100      | 1200        | 0.50676      | 2.7782 |
  | 3    | 0               |                    | 9930         | 136             | 165                | 600       | 1800        | 0.12608      | 3.6077 |
  | 4    | 5000            | 180                | 4000         | 158             | none               | 1000      | 1200        | 0.51950      | 3.2841 |
  | 5    | 5000            | 180                | 4000         | 158             | 185                | 600       | 1200        | 0.34617      | 3.5601 |
}

vessel diesel_ship {
  type = "bulk_carrier", deadweight = 81_200 t, reference_speed = 14 kn
  main_engine main { mcr = 9930 kW, fuel = "diesel", sfc = 165 g/kWh }
  auxiliary_engine auxiliary { fuel = "diesel", sfc = 210 g/kWh }
}
check diesel: imo.marpol.eedi { vessel = diesel_ship, phase = 0 }

for row in kamsarmax {
  vessel dual_fuel_ship {
    type = "bulk_carrier", deadweight = 81_200 t, reference_speed = 14 kn
    for rating in [rating for rating in [row.diesel_mcr] if rating > 0 kW] {
      main_engine plain { mcr = rating, fuel = "diesel", sfc = row.diesel_sfc }
    }
    main_engine dual { mcr = row.gas_mcr, fuel = "diesel", sfc = row.liquid_sfc, gas { fuel = "lng", sfc = row.gas_sfc, pilot_sfc = 6 g/kWh } }
    auxiliary_engine auxiliary { fuel = "diesel", sfc = 187 g/kWh, gas { fuel = "lng", sfc = 160 g/kWh, pilot_sfc = 7 g/kWh } }
    fuel_tank lng { fuel = "lng", volume = row.lng }
    fuel_tank heavy { fuel = "heavy_fuel_oil", volume = row.heavy }
    fuel_tank diesel { fuel = "diesel", volume = 400 m^3 }
  }
  check dual_fuel: imo.marpol.eedi { vessel = dual_fuel_ship, phase = 0 }
}

constraint appendix_4 {
  title = "Kamsarmax bulk carrier, in each case"
  source = "MEPC.364(79), appendix 4, as EEDIPy transcribes and recomputes it. IMO is said to print 3.54 for case 5, which neither program reproduces"
  clause "case 1" { title = "Attained EEDI (1)", require diesel.attained == 3.7596 * index within 0.01 % }
  for row in kamsarmax {
    clause "gas" { title = "Gas availability", require dual_fuel[row].gas_availability == row.availability within 0.01 % }
    clause "index" { title = "Attained EEDI", require dual_fuel[row].attained == row.eedi * index within 0.01 % }
  }
}

vessel sample_ship {
  type = "bulk_carrier", deadweight = 150_000 t, reference_speed = 14.25 kn
  main_engine main { mcr = 15_000 kW, fuel = "diesel", sfc = 165 g/kWh }
  for number in [1, 2, 3] { auxiliary_engine set { mcr = 600 kW, fuel = "diesel", sfc = 220 g/kWh } }
}
check sample: imo.marpol.eedi { vessel = sample_ship, phase = 0, weather_factor = 0.9 }

constraint technical_file {
  title = "Sample technical file"
  source = "MEPC.1/Circ.855/Rev.2, appendix 1; the results are worked out from its inputs"
  clause "attained" { title = "Attained EEDI", require sample.attained == 2.9904 * index within 0.01 % }
  clause "weather" { title = "EEDI in weather", require sample.attained_in_weather == 3.3227 * index within 0.01 % }
  clause "required" { title = "Required EEDI in phase 0", require sample.required == 3.2665 * index within 0.01 % }
}

# These ships have no type with a required index, which leaves the attained one as it is.
let shaft_machines = table {
  | case | mcr [kW] | generator [kW] | limit [kW] | motor [kW] | speed [kn] | main [kW] | auxiliary [kW] | eedi   |
  | 1    | 20_000   | 0              | none       | 0          | 20.00      | 15_000    | 750            | 24.135 |
  | 2    | 20_000   | 500            | none       | 0          | 19.89      | 14_718.75 | 750            | 23.781 |
  | 3    | 20_000   | 1333           | none       | 0          | 19.71      | 14_250.19 | 750            | 23.179 |
  | 4    | 20_000   | 2000           | none       | 0          | 19.71      | 14_250    | 750            | 23.179 |
  | 5    | 20_000   | 2000           | 18_000     | 0          | 19.41      | 13_500    | 750            | 22.360 |
  | 6    | 18_000   | 0              | none       | 2000       | 20.00      | 13_500    | 753.76         | 24.637 |
}
for row in shaft_machines {
  vessel geared_ship {
    type = "other", deadweight = 20_000 t, reference_speed = row.speed
    main_engine main { mcr = row.mcr, fuel = "diesel", sfc = 190 g/kWh }
    auxiliary_engine auxiliary { fuel = "diesel", sfc = 215 g/kWh, generator_efficiency = 93 % }
    for rating in [rating for rating in [row.generator] if rating > 0 kW] { shaft_generator take_off { power = rating } }
    for rating in [rating for rating in [row.motor] if rating > 0 kW] { shaft_motor take_in { power = rating, efficiency = 100 % } }
    particulars { propulsion_limit = row.limit }
  }
  check geared: imo.marpol.eedi { vessel = geared_ship }
}

constraint take_off_and_take_in {
  title = "Shaft generators and motors"
  source = "IACS PR 38, section 6.5, as EEDIPy transcribes it; the results are worked out from the formulas"
  for row in shaft_machines {
    clause "main" { title = "Main engine power", require geared[row].main_power == row.main within 0.01 kW }
    clause "auxiliary" { title = "Auxiliary power", require geared[row].auxiliary_power == row.auxiliary within 0.01 kW }
    clause "index" { title = "Attained EEDI", require geared[row].attained == row.eedi * index within 0.01 % }
  }
}

let lines = table {
  | ship             | type              | deadweight [t] | tonnage | phase | reference | reduction [%] | required |
  | "Kamsarmax"      | "bulk_carrier"    | 81_200         | 44_000  | 3     | 4.3775    | 30            | 3.0642   |
  | "ore carrier"    | "bulk_carrier"    | 300_000        | 152_000 | 3     | 2.4296    | 30            | 1.7007   |
  | "small bulker"   | "bulk_carrier"    | 15_000         | 10_000  | 3     | 9.7968    | 15            | 8.3273   |
  | "container ship" | "container_ship"  | 100_000        | 90_000  | 3     | 17.2226   | 40            | 10.3335  |
  | "feeder"         | "container_ship"  | 12_500         | 10_000  | 3     | 26.1589   | 22.5          | 20.2731  |
  | "ro-ro"          | "ro_ro_cargo"     | 20_000         | 60_000  | 2     | 13.1868   | 20            | 10.5494  |
  | "car carrier"    | "vehicle_carrier" | 15_000         | 60_000  | 3     | 22.2228   | 30            | 15.5559  |
}
for row in lines {
  vessel frugal_ship {
    type = row.type, deadweight = row.deadweight, gross_tonnage = row.tonnage, reference_speed = 14 kn
    main_engine main { mcr = 3000 kW, fuel = "diesel", sfc = 170 g/kWh }
    auxiliary_engine auxiliary { fuel = "diesel", sfc = 210 g/kWh }
  }
  check frugal: imo.marpol.eedi { vessel = frugal_ship, phase = row.phase }
}

constraint required_index {
  title = "Reference lines and reductions"
  source = "MARPOL Annex VI, regulation 24, worked out from the formulas"
  for row in lines {
    clause "line" { title = "Reference line", require frugal[row].reference_value == row.reference * index within 0.01 % }
    clause "reduction" { title = "Reduction", require frugal[row].reduction == row.reduction within 0.001 points }
    clause "required" { title = "Required EEDI", require frugal[row].required == row.required * index within 0.01 % }
  }
}
