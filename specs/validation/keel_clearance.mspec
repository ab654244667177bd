project { title = "Squat, clearance and safe speed" }

accept outside_range {
  reason = "The paper's own cases break the ranges of some of its laws, with a squat factor of 1."
  by = "Validation"
}

let setups = table {
  | number | length [m] | breadth [m] | draught [m] | block | width [m] | bottom | wave_factor | wave_height [m] |
  | 5      | 293        | 48          | 15.5        | 0.844 | 150       | 1.1    | 0.33        | 0               |
  | 6      | 331        | 57          | 20.6        | 0.790 | 150       | 1.1    | 0.33        | 0               |
  | 7      | 293        | 48          | 15.5        | 0.844 | 350       | 1.15   | 0.66        | 1.5             |
  | 8      | 331        | 57          | 20.6        | 0.790 | 350       | 1.15   | 0.66        | 1.5             |
}

let speeds = table {
  | case | depth [m] | number | barrass [kn] | barrass_open [kn] | barrass_channel [kn] | eryuzlu_hausser [kn] | soukhomel_zass [kn] |
  | 1    | 17.1      | 5      | 1.76         | 2.43              | 1.72                 | 1.89                 | 2.53                |
  | 2    | 17.5      | 5      | 5.10         | 7.30              | 5.16                 | 6.51                 | 7.62                |
  | 3    | 18.0      | 5      | 7.40         | 10.61             | 7.50                 | 10.04                | 11.15               |
  | 4    | 18.5      | 5      | 9.18         | 13.11             | 9.27                 | 12.93                | 13.87               |
  | 5    | 19.0      | 5      | 10.71        | 15.20             | 10.75                | 15.51                | 16.20               |
  | 6    | 22.7      | 6      | 1.50         | 2.25              | 1.59                 | 1.75                 | 2.20                |
  | 7    | 23.0      | 6      | 4.23         | 6.56              | 4.64                 | 5.80                 | 6.43                |
  | 8    | 23.5      | 6      | 6.60         | 10.31             | 7.29                 | 9.72                 | 10.15               |
  | 9    | 24.0      | 6      | 8.35         | 13.02             | 9.21                 | 12.77                | 12.89               |
  | 10   | 24.5      | 6      | 9.82         | 15.26             | 10.79                | 15.43                | 15.19               |
  | 11   | 18.9      | 7      | 3.30         | 3.17              | 2.24                 | 2.71                 | 3.38                |
  | 12   | 19.0      | 7      | 4.80         | 4.68              | 3.31                 | 4.19                 | 4.99                |
  | 13   | 19.5      | 7      | 9.10         | 9.01              | 6.37                 | 8.82                 | 9.66                |
  | 14   | 20.0      | 7      | 11.95        | 11.85             | 8.38                 | 12.16                | 12.79               |
  | 15   | 20.5      | 7      | 14.28        | 14.13             | 9.99                 | 15.03                | 15.34               |
  | 16   | 24.7      | 8      | 1.59         | 1.59              | 1.13                 | 1.26                 | 1.59                |
  | 17   | 25.0      | 8      | 6.04         | 6.36              | 4.50                 | 5.92                 | 6.37                |
  | 18   | 25.5      | 8      | 9.56         | 10.19             | 7.20                 | 10.11                | 10.24               |
  | 19   | 26.0      | 8      | 12.11        | 12.93             | 9.14                 | 13.34                | 13.06               |
  | 20   | 26.5      | 8      | 14.23        | 15.18             | 10.73                | 16.14                | 15.40               |
}
let laws = ["barrass", "barrass_open", "barrass_channel", "eryuzlu_hausser", "soukhomel_zass"]

for row in speeds {
  let setup = lookup(setups, number = row.number)
  for law in laws {
    check passage: shallow_water.keel_clearance {
      law = law, waters = "port", speed = 1 kn, depth = row.depth, width = setup.width
      length = setup.length, breadth = setup.breadth, draught = setup.draught, block_coefficient = setup.block
      bottom_factor = setup.bottom, squat_factor = 1, wave_factor = setup.wave_factor, wave_height = setup.wave_height
    }
  }
}

constraint safe_speeds {
  title = "Safe speeds of two ships in two waterways"
  source = "Rutkowski (2020), Polish Maritime Research 27(3), tables 5 to 8"
  for row in speeds {
    clause "3" { title = "Equation 3", require passage[row.case, "barrass"].safe_speed == row.barrass within 0.01 kn }
    clause "5" { title = "Equation 5", require passage[row.case, "barrass_open"].safe_speed == row.barrass_open within 0.01 kn }
    clause "7" { title = "Equation 7", require passage[row.case, "barrass_channel"].safe_speed == row.barrass_channel within 0.01 kn }
    clause "9" { title = "Equation 9", require passage[row.case, "eryuzlu_hausser"].safe_speed == row.eryuzlu_hausser within 0.01 kn }
    clause "11" { title = "Equation 11", require passage[row.case, "soukhomel_zass"].safe_speed == row.soukhomel_zass within 0.01 kn }
  }
}

# Table 9 is for water in which no speed is safe, so its figures are taken from a check in deeper water.
check lightened: shallow_water.keel_clearance {
  law = "barrass", waters = "port", speed = 0 kn, depth = 18 m, width = 150 m
  length = 293 m, breadth = 48 m, draught = 15 m, block_coefficient = 0.844
  bottom_factor = 1.1, squat_factor = 1, wave_factor = 0.75, wave_height = 1 m
}
let risks = table {
  | speed [kn] | squat [m] | needed [m] | risk |
  | 0          | 0         | 17.25      | 0.33 |
  | 2          | 0.07      | 17.32      | 0.35 |
  | 4          | 0.28      | 17.53      | 0.41 |
  | 6          | 0.65      | 17.90      | 0.48 |
  | 8          | 1.17      | 18.42      | 0.56 |
  | 10         | 1.87      | 19.12      | 0.64 |
  | 12         | 2.73      | 19.98      | 0.70 |
  | 14         | 3.76      | 21.01      | 0.75 |
}
constraint risk_index {
  title = "Squat and risk in 16.5 m of water"
  source = "Rutkowski (2020), table 9"
  for row in risks {
    clause "1" { title = "Squat", require lightened.squat_at(row.speed, 16.5 m) == row.squat within 0.01 m }
    clause "2" { title = "Depth needed", require lightened.depth_needed_at(row.speed, 16.5 m) == row.needed within 0.01 m }
    clause "3" { title = "Risk index", require lightened.risk_at(row.speed, 16.5 m) == row.risk within 0.01 }
  }
}

check approach: shallow_water.route {
  law = "barrass", draught = 15 m, squat_factor = 1, water_level = -1.5 m
  length = 293 m, breadth = 48 m, block_coefficient = 0.844
  segments = table {
    | name   | depth [m] | width [m] | manoeuvring_width [m] | clearance [m] | speed [kn] |
    | "bend" | 18        | 150       | 130                   | 0.5           | 6          |
  }
}
constraint waterway {
  title = "A waterway's segment"
  source = "Gucma (2015) has no worked case. This is his equation 13, with the squat of Rutkowski's table 9."
  clause "1" { title = "Depth needed", require approach.depth_needed["bend"] == 15 m + 0.65 m + 0.5 m within 0.01 m }
}
