# Worked cases of the indices for ships in service.

project { title = "EEXI and CII: worked cases" }

let index = 1 g/(t*nmi)

vessel tested_ship {
  type = "bulk_carrier", deadweight = 150_000 t
  main_engine main { mcr = 15_000 kW, limited_mcr = 9940 kW, fuel = "diesel", sfc = 166.5 g/kWh }
  auxiliary_engine auxiliary { fuel = "diesel", sfc = 220 g/kWh }
}
vessel untested_ship {
  type = "bulk_carrier", deadweight = 150_000 t
  main_engine main { mcr = 15_000 kW, limited_mcr = 9940 kW }
  auxiliary_engine auxiliary { }
}
check tested: imo.marpol.eexi { vessel = tested_ship, approved_speed = 13.2 kn }
# This ship misses the required EEXI. Only its attained index is compared, so it is held to the bare reference line.
check untested: imo.marpol.eexi { vessel = untested_ship, reduction = 0 % }
accept relaxed_figure { on = untested, reason = "Only the attained index is compared.", by = "Validation suite" }

constraint existing_ship {
  title = "Bulk carrier under a power limit"
  source = "The sample file of MEPC.351(78), whose inputs are unconfirmed; the results are worked out from the formulas"
  clause "1" { title = "Attained EEXI", require tested.attained == 2.4468 * index within 0.01 % }
  clause "2" { title = "Required EEXI", require tested.required == 2.6132 * index within 0.01 % }
  clause "3" { title = "The fleet's average speed", require untested.average_speed == 14.7150 kn within 0.01 % }
  clause "4" { title = "The fleet's average rating", require untested.average_power == 14_971.8 kW within 0.01 % }
  clause "5" { title = "Estimated speed", require untested.speed == 12.6142 kn within 0.01 % }
  clause "6" { title = "Attained EEXI with every fallback", require untested.attained == 2.8009 * index within 0.01 % }
}

vessel bulker { type = "bulk_carrier", deadweight = 50_000 t }
check rated: imo.marpol.cii {
  vessel = bulker, year = 2026, distance = 50_000 nmi
  burnt = table {
    | fuel             | mass [t] |
    | "heavy_fuel_oil" | 3000     |
  }
}

constraint carbon_intensity {
  title = "Bulk carrier in 2026"
  source = "CarbonKeel's calculation notes, which print 5.044 for the required value; the results are worked out from the formulas"
  clause "1" { title = "Attained CII", require rated.attained == 3.7368 * index within 0.01 % }
  clause "2" { title = "Reference line", require rated.reference_value == 5.6686 * index within 0.01 % }
  clause "3" { title = "Required CII", require rated.required == 5.0451 * index within 0.01 % }
  clause "4" { title = "Boundary from A to B", require rated.superior_boundary == 4.3388 * index within 0.01 % }
  clause "5" { title = "Boundary from B to C", require rated.lower_boundary == 4.7424 * index within 0.01 % }
  clause "6" { title = "Boundary from C to D", require rated.upper_boundary == 5.3478 * index within 0.01 % }
  clause "7" { title = "Boundary from D to E", require rated.inferior_boundary == 5.9532 * index within 0.01 % }
  clause "8" { title = "The rating is A", require rated.rating == "A" }
}
