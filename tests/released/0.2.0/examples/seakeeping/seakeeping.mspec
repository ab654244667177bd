# A work barge in waves: wave loads, motions in swell and wind sea, comfort limits, and a season's operability.

project { title = "Work barge W-40, motions at the site", number = "W40-201", revision = "A" }

let wave_height = 1 m

vessel barge {
  hull = box(x = (0, 40) m, y = (-7, 7) m, z = (0, 4.5) m)
  point bow { at = (40, 0, 4.5) m }
  point crane_tip { at = (10, 11, 16) m }
  point work_deck { at = (20, 4, 4.5) m }
}

loading working {
  vessel = barge
  weight all { mass = 1300 t, cog = (20, 0, 3.4) m, radii = (5, 10.5, 11) m }
  # From a decay test.
  damping { roll = 9 MN*m*s/rad }
}

environment site {
  waves swell: jonswap { hs = 0.8 m, tp = 12 s, gamma = 5, heading = 150 deg }
  waves wind_sea: jonswap { hs = wave_height, tp = 6 s, heading = 180 deg, spreading = 4 }
}

let season = table {
  | hs [m] | tp [s] | days |
  | 0.5    | 5      | 30   |
  | 0.5    | 8      | 25   |
  | 1      | 6      | 40   |
  | 1      | 9      | 35   |
  | 1.5    | 6      | 15   |
  | 1.5    | 9      | 20   |
  | 2.5    | 8      | 10   |
  | 3.5    | 9      | 5    |
}

environment summer {
  waves: scatter { hs = season.hs, tp = season.tp, occurrences = season.days, headings = [180, 165, 150] deg }
}

analysis loads: wave_loads { loading = working, environment = site }
analysis response: motions { loading = working, environment = site }

analysis lifting: long_term {
  loading = working
  environment = summer
  criterion hook { response = "vertical_motion", point = barge.crane_tip, rms = 0.35 m }
  criterion rolling { response = "roll", rms = 1.5 deg }
}

check crew: nordforsk.comfort { motions = response, at = barge.work_deck, activity = "heavy_manual_work" }

constraint operation {
  title = "The barge can do the job"
  require response.point(barge.bow).deck_wetness <= 5 %
  require lifting.operability >= 60 %
}
