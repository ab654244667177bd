# The figures of `imo.marpol`. They agree between two public transcriptions, unless a comment says otherwise.
# Only those that say so are checked against Annex VI, in its text of 2017, and none against the guidelines.
# Bands of size run from the largest down, and include their `lower` bound.

# MEPC.364(79), 2.2.1.
let fuels = table {
  | fuel             | calorific_value [kJ/kg] | carbon_factor |
  | "diesel"         | 42_700                  | 3.206         |
  | "light_fuel_oil" | 41_200                  | 3.151         |
  | "heavy_fuel_oil" | 40_200                  | 3.114         |
  | "propane"        | 46_300                  | 3.000         |
  | "butane"         | 45_700                  | 3.030         |
  | "ethane"         | 46_400                  | 2.927         |
  | "lng"            | 48_000                  | 2.750         |
  | "methanol"       | 19_900                  | 1.375         |
  | "ethanol"        | 26_800                  | 1.913         |
}

# One source.
let usual_bunkers = table {
  | fuel             | density [kg/m^3] | filling [%] |
  | "diesel"         | 900              | 98          |
  | "heavy_fuel_oil" | 991              | 98          |
  | "lng"            | 450              | 95          |
}

# The types to which a feature can belong, and the indices in which it earns a correction.
let feature_types = table {
  | feature                   | in_design | in_service | types                                                                           |
  | "common_structural_rules" | true      | false      | ["bulk_carrier", "tanker"]                                                      |
  | "chemical_tanker"         | true      | true       | ["tanker"]                                                                      |
  | "shuttle_tanker"          | true      | true       | ["tanker"]                                                                      |
  | "carries_lng"             | true      | false      | ["gas_carrier", "lng_carrier"]                                                  |
  | "self_unloading"          | false     | true       | ["bulk_carrier"]                                                                |
  | "high_speed_craft"        | false     | true       | ["ro_ro_passenger"]                                                             |
  | "refrigerated_containers" | false     | true       | ["container_ship", "general_cargo", "reefer", "ro_ro_cargo", "ro_ro_passenger"] |
}

# 2.2.11.1 and 2.2.19.
let ice_classes = table {
  | ice_class  | constant | over_deadweight | going_factor |
  | "IA Super" | 1.0151   | 228.7           | 1.05         |
  | "IA"       | 1.0099   | 95.1            | 1.05         |
  | "IB"       | 1.0067   | 62.7            | 1            |
  | "IC"       | 1.0041   | 58.5            | 1            |
}

# 2.2.8.1.
let ice_powers = table {
  | type            | ice_class  | k      | m      | p      | q      |
  | "tanker"        | "IA Super" | 17.444 | 0.5766 | 0.2488 | 0.0903 |
  | "tanker"        | "IA"       | 17.444 | 0.5766 | 0.4541 | 0.0524 |
  | "tanker"        | "IB"       | 17.444 | 0.5766 | 0.7783 | 0.0145 |
  | "tanker"        | "IC"       | 17.444 | 0.5766 | 0.8741 | 0.0079 |
  | "bulk_carrier"  | "IA Super" | 17.207 | 0.5705 | 0.2515 | 0.0851 |
  | "bulk_carrier"  | "IA"       | 17.207 | 0.5705 | 0.3918 | 0.0556 |
  | "bulk_carrier"  | "IB"       | 17.207 | 0.5705 | 0.8075 | 0.0071 |
  | "bulk_carrier"  | "IC"       | 17.207 | 0.5705 | 0.8573 | 0.0087 |
  | "general_cargo" | "IA Super" | 1.974  | 0.7987 | 0.1381 | 0.1435 |
  | "general_cargo" | "IA"       | 1.974  | 0.7987 | 0.1574 | 0.144  |
  | "general_cargo" | "IB"       | 1.974  | 0.7987 | 0.3256 | 0.0922 |
  | "general_cargo" | "IC"       | 1.974  | 0.7987 | 0.4966 | 0.0583 |
  | "reefer"        | "IA Super" | 5.598  | 0.696  | 0.5254 | 0.0357 |
  | "reefer"        | "IA"       | 5.598  | 0.696  | 0.6325 | 0.0278 |
  | "reefer"        | "IB"       | 5.598  | 0.696  | 0.7670 | 0.0159 |
  | "reefer"        | "IC"       | 5.598  | 0.696  | 0.8918 | 0.0079 |
}

# 2.2.11.1. Sources disagree on tankers from 10,000 to 55,000 t.
let ice_block_coefficients = table {
  | type            | lower  | coefficient |
  | "bulk_carrier"  | 55_000 | 0.86        |
  | "bulk_carrier"  | 25_000 | 0.82        |
  | "bulk_carrier"  | 10_000 | 0.80        |
  | "bulk_carrier"  | 0      | 0.78        |
  | "tanker"        | 55_000 | 0.83        |
  | "tanker"        | 25_000 | 0.80        |
  | "tanker"        | 0      | 0.78        |
  | "general_cargo" | 0      | 0.80        |
}

# 2.2.9. One source.
let weather_curves = table {
  | type             | a      | b     |
  | "bulk_carrier"   | 0.0429 | 0.294 |
  | "tanker"         | 0.0238 | 0.526 |
  | "container_ship" | 0.0208 | 0.633 |
}

# Regulation 24, table 2. Annex VI confirms each line but for its `cap`, and MEPC.301(72) the later ro-ro lines.
# That those start with phase 2 is unconfirmed.
let reference_lines = table {
  | type                  | from_phase | a       | c     | cap     |
  | "bulk_carrier"        | 0          | 961.79  | 0.477 | 279_000 |
  | "gas_carrier"         | 0          | 1120.00 | 0.456 |         |
  | "tanker"              | 0          | 1218.80 | 0.488 |         |
  | "container_ship"      | 0          | 174.22  | 0.201 |         |
  | "general_cargo"       | 0          | 107.48  | 0.216 |         |
  | "reefer"              | 0          | 227.01  | 0.244 |         |
  | "combination_carrier" | 0          | 1219.00 | 0.488 |         |
  | "vehicle_carrier"     | 0          | 1812.63 | 0.471 |         |
  | "ro_ro_cargo"         | 2          | 1686.17 | 0.498 | 17_000  |
  | "ro_ro_cargo"         | 0          | 1405.15 | 0.498 |         |
  | "ro_ro_passenger"     | 2          | 902.59  | 0.381 | 10_000  |
  | "ro_ro_passenger"     | 0          | 752.16  | 0.381 |         |
  | "lng_carrier"         | 0          | 2253.7  | 0.474 |         |
  | "cruise_ship"         | 0          | 170.84  | 0.214 |         |
}

# Annex VI confirms the rows of phase 0 and of the late phase 1, and the other contract dates. The other keel and delivery
# dates are from IMO's interpretation. The early start of phase 3 is unconfirmed.
let phase_starts = table {
  | phase | group   | contract           | keel               | delivery           |
  | 0     | "all"   | date("2013-01-01") | date("2013-07-01") | date("2015-07-01") |
  | 1     | "usual" | date("2015-01-01") | date("2015-07-01") | date("2019-01-01") |
  | 1     | "late"  | date("2015-09-01") | date("2016-03-01") | date("2019-09-01") |
  | 2     | "all"   | date("2020-01-01") | date("2020-07-01") | date("2024-01-01") |
  | 3     | "early" | date("2022-04-01") | date("2022-10-01") | date("2026-04-01") |
  | 3     | "usual" | date("2025-01-01") | date("2025-07-01") | date("2029-01-01") |
}

# Regulation 24, table 1. In a band that `rises_to` a size, the reduction grows from zero, or from `phase_3_least`.
# A blank `phase_0` means no required index in that phase. Annex VI confirms each figure, but for phase 3 where marked.
let eedi_reductions = table {
  | type                  | lower   | rises_to | phase_0 [%] | phase_1 [%] | phase_2 [%] | phase_3 [%] | phase_3_least [%] | phase_1_start | phase_3_start | phase_3_confirmed |
  | "bulk_carrier"        | 20_000  |          | 0           | 10          | 20          | 30          |                   | "usual"       | "usual"       | true              |
  | "bulk_carrier"        | 10_000  | 20_000   |             | 10          | 20          | 30          |                   | "usual"       | "usual"       | true              |
  | "gas_carrier"         | 15_000  |          | 0           | 10          | 20          | 30          |                   | "usual"       | "early"       | true              |
  | "gas_carrier"         | 10_000  |          | 0           | 10          | 20          | 30          |                   | "usual"       | "usual"       | true              |
  | "gas_carrier"         | 2000    | 10_000   |             | 10          | 20          | 30          |                   | "usual"       | "usual"       | true              |
  | "tanker"              | 20_000  |          | 0           | 10          | 20          | 30          |                   | "usual"       | "usual"       | true              |
  | "tanker"              | 4000    | 20_000   |             | 10          | 20          | 30          |                   | "usual"       | "usual"       | true              |
  | "combination_carrier" | 20_000  |          | 0           | 10          | 20          | 30          |                   | "usual"       | "usual"       | true              |
  | "combination_carrier" | 4000    | 20_000   |             | 10          | 20          | 30          |                   | "usual"       | "usual"       | true              |
  | "container_ship"      | 200_000 |          | 0           | 10          | 20          | 50          |                   | "usual"       | "early"       | false             |
  | "container_ship"      | 120_000 |          | 0           | 10          | 20          | 45          |                   | "usual"       | "early"       | false             |
  | "container_ship"      | 80_000  |          | 0           | 10          | 20          | 40          |                   | "usual"       | "early"       | false             |
  | "container_ship"      | 40_000  |          | 0           | 10          | 20          | 35          |                   | "usual"       | "early"       | false             |
  | "container_ship"      | 15_000  |          | 0           | 10          | 20          | 30          |                   | "usual"       | "early"       | true              |
  | "container_ship"      | 10_000  | 15_000   |             | 10          | 20          | 30          | 15                | "usual"       | "early"       | false             |
  | "general_cargo"       | 15_000  |          | 0           | 10          | 15          | 30          |                   | "usual"       | "early"       | true              |
  | "general_cargo"       | 3000    | 15_000   |             | 10          | 15          | 30          |                   | "usual"       | "early"       | true              |
  | "reefer"              | 5000    |          | 0           | 10          | 15          | 30          |                   | "usual"       | "usual"       | true              |
  | "reefer"              | 3000    | 5000     |             | 10          | 15          | 30          |                   | "usual"       | "usual"       | true              |
  | "lng_carrier"         | 10_000  |          |             | 10          | 20          | 30          |                   | "late"        | "early"       | true              |
  | "vehicle_carrier"     | 10_000  |          |             | 5           | 15          | 30          |                   | "late"        | "usual"       | true              |
  | "ro_ro_cargo"         | 2000    |          |             | 5           | 20          | 30          |                   | "late"        | "usual"       | true              |
  | "ro_ro_cargo"         | 1000    | 2000     |             | 5           | 20          | 30          |                   | "late"        | "usual"       | true              |
  | "ro_ro_passenger"     | 1000    |          |             | 5           | 20          | 30          |                   | "late"        | "usual"       | true              |
  | "ro_ro_passenger"     | 250     | 1000     |             | 5           | 20          | 30          |                   | "late"        | "usual"       | true              |
  | "cruise_ship"         | 85_000  |          |             | 5           | 20          | 30          |                   | "late"        | "early"       | true              |
  | "cruise_ship"         | 25_000  | 85_000   |             | 5           | 20          | 30          |                   | "late"        | "early"       | true              |
}

# The guidelines on minimum propulsion power, level 1: MCR = a × deadweight + b, in kW and tonnes. From IMO's text.
let minimum_power_lines = table {
  | type                  | lower   | a      | b      |
  | "bulk_carrier"        | 145_000 | 0.0490 | 7329.0 |
  | "bulk_carrier"        | 0       | 0.0763 | 3374.3 |
  | "tanker"              | 0       | 0.0652 | 5960.2 |
  | "combination_carrier" | 0       | 0.0652 | 5960.2 |
}

# Regulation 25, table 3.
let eexi_reductions = table {
  | type                  | lower   | rises_to | reduction [%] |
  | "bulk_carrier"        | 200_000 |          | 15            |
  | "bulk_carrier"        | 20_000  |          | 20            |
  | "bulk_carrier"        | 10_000  | 20_000   | 20            |
  | "gas_carrier"         | 15_000  |          | 30            |
  | "gas_carrier"         | 10_000  |          | 20            |
  | "gas_carrier"         | 2000    | 10_000   | 20            |
  | "tanker"              | 200_000 |          | 15            |
  | "tanker"              | 20_000  |          | 20            |
  | "tanker"              | 4000    | 20_000   | 20            |
  | "container_ship"      | 200_000 |          | 50            |
  | "container_ship"      | 120_000 |          | 45            |
  | "container_ship"      | 80_000  |          | 35            |
  | "container_ship"      | 40_000  |          | 30            |
  | "container_ship"      | 15_000  |          | 20            |
  | "container_ship"      | 10_000  | 15_000   | 20            |
  | "general_cargo"       | 15_000  |          | 30            |
  | "general_cargo"       | 3000    | 15_000   | 30            |
  | "reefer"              | 5000    |          | 15            |
  | "reefer"              | 3000    | 5000     | 15            |
  | "combination_carrier" | 20_000  |          | 20            |
  | "combination_carrier" | 4000    | 20_000   | 20            |
  | "lng_carrier"         | 10_000  |          | 30            |
  | "vehicle_carrier"     | 10_000  |          | 15            |
  | "ro_ro_cargo"         | 2000    |          | 5             |
  | "ro_ro_cargo"         | 1000    | 2000     | 5             |
  | "ro_ro_passenger"     | 1000    |          | 5             |
  | "ro_ro_passenger"     | 250     | 1000     | 5             |
  | "cruise_ship"         | 85_000  |          | 30            |
  | "cruise_ship"         | 25_000  | 85_000   | 30            |
}

# MEPC.350(78), 2.2.3: a trial at the design draught. Unconfirmed.
let trial_scales = table {
  | type             | above   | k    |
  | "container_ship" | 120_000 | 0.93 |
  | "container_ship" | 0       | 0.95 |
  | "bulk_carrier"   | 200_000 | 1.00 |
  | "bulk_carrier"   | 0       | 0.97 |
  | "tanker"         | 100_000 | 1.00 |
  | "tanker"         | 0       | 0.97 |
}

# The appendix of MEPC.350(78). One source.
let fleet_averages = table {
  | type                  | a       | c       | d        | f       |
  | "bulk_carrier"        | 10.6585 | 0.02706 | 23.7510  | 0.54087 |
  | "gas_carrier"         | 7.4462  | 0.07604 | 21.4704  | 0.59522 |
  | "tanker"              | 8.1358  | 0.05383 | 22.8415  | 0.55826 |
  | "container_ship"      | 3.2395  | 0.18294 | 0.5042   | 1.03046 |
  | "general_cargo"       | 2.4538  | 0.18832 | 0.8816   | 0.92050 |
  | "reefer"              | 1.0600  | 0.31518 | 0.0272   | 1.38634 |
  | "combination_carrier" | 8.1391  | 0.05378 | 22.8536  | 0.55820 |
  | "lng_carrier"         | 11.0536 | 0.05030 | 20.7096  | 0.63477 |
  | "vehicle_carrier"     | 16.6773 | 0.01802 | 262.7693 | 0.39973 |
  | "ro_ro_cargo"         | 8.0793  | 0.09123 | 37.7708  | 0.63450 |
  | "ro_ro_passenger"     | 4.1140  | 0.19863 | 9.1338   | 0.91116 |
  | "cruise_ship"         | 5.1240  | 0.12714 | 1.3550   | 0.88664 |
}

# MEPC.353(78) and 354(78). The gas and LNG lines do jump between their bands.
let cii_lines = table {
  | type                  | lower   | fixed_size | a        | c      | d1   | d2   | d3   | d4   |
  | "bulk_carrier"        | 279_000 | 279_000    | 4745     | 0.622  | 0.86 | 0.94 | 1.06 | 1.18 |
  | "bulk_carrier"        | 0       |            | 4745     | 0.622  | 0.86 | 0.94 | 1.06 | 1.18 |
  | "gas_carrier"         | 65_000  |            | 14405e7  | 2.071  | 0.81 | 0.91 | 1.12 | 1.44 |
  | "gas_carrier"         | 0       |            | 8104     | 0.639  | 0.85 | 0.95 | 1.06 | 1.25 |
  | "tanker"              | 0       |            | 5247     | 0.610  | 0.82 | 0.93 | 1.08 | 1.28 |
  | "container_ship"      | 0       |            | 1984     | 0.489  | 0.83 | 0.94 | 1.07 | 1.19 |
  | "general_cargo"       | 20_000  |            | 31948    | 0.792  | 0.83 | 0.94 | 1.06 | 1.19 |
  | "general_cargo"       | 0       |            | 588      | 0.3885 | 0.83 | 0.94 | 1.06 | 1.19 |
  | "reefer"              | 0       |            | 4600     | 0.557  | 0.78 | 0.91 | 1.07 | 1.20 |
  | "combination_carrier" | 0       |            | 5119     | 0.622  | 0.87 | 0.96 | 1.06 | 1.14 |
  | "lng_carrier"         | 100_000 |            | 9.827    | 0      | 0.89 | 0.98 | 1.06 | 1.13 |
  | "lng_carrier"         | 65_000  |            | 14479e10 | 2.673  | 0.78 | 0.92 | 1.10 | 1.37 |
  | "lng_carrier"         | 0       | 65_000     | 14779e10 | 2.673  | 0.78 | 0.92 | 1.10 | 1.37 |
  | "vehicle_carrier"     | 57_700  | 57_700     | 3627     | 0.590  | 0.86 | 0.94 | 1.06 | 1.16 |
  | "vehicle_carrier"     | 30_000  |            | 3627     | 0.590  | 0.86 | 0.94 | 1.06 | 1.16 |
  | "vehicle_carrier"     | 0       |            | 330      | 0.329  | 0.86 | 0.94 | 1.06 | 1.16 |
  | "ro_ro_cargo"         | 0       |            | 1967     | 0.485  | 0.76 | 0.89 | 1.08 | 1.27 |
  | "ro_ro_passenger"     | 0       |            | 2023     | 0.460  | 0.76 | 0.92 | 1.14 | 1.30 |
  | "cruise_ship"         | 0       |            | 930      | 0.383  | 0.87 | 0.95 | 1.06 | 1.16 |
}

# MEPC.338(76), amended by MEPC.400(83).
let cii_reductions = table {
  | year | reduction [%] |
  | 2023 | 5             |
  | 2024 | 7             |
  | 2025 | 9             |
  | 2026 | 11            |
  | 2027 | 13.625        |
  | 2028 | 16.25         |
  | 2029 | 18.875        |
  | 2030 | 21.5          |
}

# The two tables below are this project's own, and lie beyond real ships. They only catch slips.
# Tonnes of deadweight for each gross ton, propulsion power for each tonne of deadweight, and the mean speed over a whole year.
let usual_proportions = table {
  | type                  | least_tonnes | most_tonnes | most_power [kW/t] | most_speed [kn] |
  | "bulk_carrier"        | 0.3          | 5           | 5                 | 16              |
  | "tanker"              | 0.3          | 5           | 5                 | 16              |
  | "combination_carrier" | 0.3          | 5           | 5                 | 16              |
  | "general_cargo"       | 0.3          | 5           | 5                 | 16              |
  | "container_ship"      | 0.3          | 5           | 5                 | 22              |
  | "reefer"              | 0.3          | 5           | 5                 | 22              |
  | "gas_carrier"         | 0.2          | 3           | 5                 | 22              |
  | "lng_carrier"         | 0.2          | 3           | 5                 | 22              |
  | "vehicle_carrier"     | 0.1          | 2           | 20                | 22              |
  | "ro_ro_cargo"         | 0.1          | 4           | 50                | 25              |
  | "ro_ro_passenger"     | 0.03         | 1.5         | 500               | 25              |
  | "cruise_ship"         | 0.03         | 0.7         | 100               | 22              |
}

# The share of the ship's power that each kind of energy saver can give.
let saver_shares = table {
  | kind              | most [%] |
  | "air_lubrication" | 20       |
  | "wind"            | 50       |
  | "waste_heat"      | 20       |
  | "solar"           | 5        |
}
