# A dual-fuel Kamsarmax bulk carrier: its EEDI, minimum power and EEXI, and its carbon intensity in service.
# The engines and tanks are case 2 of MEPC.364(79), appendix 4. The rest is made up.

project { title = "Dual-fuel Kamsarmax bulk carrier", revision = "A" }

# Below about 3,020 m³, gas is no longer the primary fuel and the ship misses phase 3.
let lng_capacity = 3100 m^3

vessel kamsarmax {
  type = "bulk_carrier", propulsion_type = "conventional"
  deadweight = 81_200 t, gross_tonnage = 44_000, reference_speed = 14 kn
  contract_date = date("2025-03-01"), delivery_date = date("2027-02-01")
  particulars { length = 225 m, breadth = 32.26 m, summer_draught = 14.45 m, lightweight = 13_900 t, features = ["common_structural_rules"] }

  main_engine main {
    mcr = 9930 kW, fuel = "diesel", sfc = 165 g/kWh
    gas { fuel = "lng", sfc = 136 g/kWh, pilot_sfc = 6 g/kWh }
  }
  for number in [1, 2, 3] {
    auxiliary_engine set {
      mcr = 650 kW, fuel = "diesel", sfc = 187 g/kWh
      gas { fuel = "lng", sfc = 160 g/kWh, pilot_sfc = 7 g/kWh }
    }
  }
  fuel_tank lng { fuel = "lng", volume = lng_capacity }
  fuel_tank heavy { fuel = "heavy_fuel_oil", volume = 1200 m^3 }
  fuel_tank diesel { fuel = "diesel", volume = 400 m^3 }
}

check design: imo.marpol.eedi { vessel = kamsarmax }
check manoeuvring: imo.marpol.minimum_power { vessel = kamsarmax }
check existing: imo.marpol.eexi { vessel = kamsarmax }

accept edition {
  on = design
  reason = "This design study follows the worked case of MEPC.364(79) as adopted in 2022. The technical file will use the edition in force at the survey."
  by = "Design office"
}

let bunkers = table {
  | fuel             | mass [t] |
  | "lng"            | 4300     |
  | "heavy_fuel_oil" | 900      |
  | "diesel"         | 350      |
}
let voyages = table {
  | voyage    | cargo [t] | distance [nmi] |
  | "laden"   | 76_000    | 33_000         |
  | "ballast" | 0         | 25_000         |
}

check service: imo.marpol.cii { vessel = kamsarmax, year = 2028, distance = sum(voyages.distance), burnt = bunkers }
check operation: imo.marpol.eeoi { voyages = voyages, burnt = bunkers, target = 7 g/(t*nmi) }
