# A box barge. Expected values: the wall-sided formula, which is exact until the deck edge or the bilge reaches the water.

project { title = "Box barge against closed forms" }

let length = 60 m
let breadth = 12 m
let draught = 4 m
let kg = 4 m

let bm = breadth^2 / (12 * draught)
let gm = draught / 2 + bm - kg
let lever(heel) = sin(heel) * (gm + bm * tan(heel)^2 / 2)
let work(heel) = (gm * (1 - cos(heel)) + bm * (1 / cos(heel) + cos(heel) - 2) / 2) * 1 rad

vessel barge { hull = box(x = (0 m, length), y = (-breadth / 2, breadth / 2), z = (0, 8) m) }

loading even {
  vessel = barge
  weight all { mass = length * breadth * draught * 1025 kg/m^3, cog = (length / 2, 0 m, kg) }
}

analysis intact: stability { loading = even }

constraint wall_sided {
  title = "Upright and heeled"
  source = "The wall-sided formula"
  clause "draught" { title = "Draught", require intact.equilibrium.draught == draught within 0.001 mm }
  clause "gm" { title = "Metacentric height", require intact.gm == gm within 0.001 mm }
  clause "deck" { title = "Angle of deck-edge immersion", require intact.deck_edge_angle == atan(4 m, breadth / 2) within 0.0001 deg }
  for heel in [7, 19, 33] deg {
    clause "lever" { title = "Righting lever", require intact.gz(heel) == lever(heel) within 0.024 mm }
    clause "area" { title = "Area under the GZ curve", require area(intact.gz, 0 deg, heel) == work(heel) within 0.001 % }
  }
}

# A slack tank of fresh water, 20 m by 8 m, takes its surface's second moment from GM.
vessel tanker {
  hull = barge.hull
  tank hold { shape = box(x = (20, 40) m, y = (-4, 4) m, z = (1, 5) m), density = 1000 kg/m^3 }
}
loading slack {
  vessel = tanker
  weight solid { mass = even.all.mass - 320 t, cog = (30, 0, 4) m }
  fill hold { amount = 320 t }
}
analysis sloshing: equilibrium { loading = slack }

constraint free_surface {
  title = "A slack tank"
  source = "The free-surface correction of a rectangular tank"
  clause "loss" {
    title = "Loss of metacentric height"
    require sloshing.gm_solid - sloshing.gm == 1000 kg/m^3 * 20 m * (8 m)^3 / 12 / even.all.mass within 0.001 mm
  }
}

# Half of the weight is spread evenly, and half acts amidships.
loading sagging {
  vessel = barge
  weight spread { mass = 1000 t, cog = (30, 0, 4) m, extent = (0, 60) m }
  weight middle { mass = 1000 t, cog = (30, 0, 4) m }
}
analysis girder: still_water_loads { loading = sagging }
accept left_out { on = girder, reason = "The case is that of a point load, so its weight has no extent.", by = "Validation" }

constraint beam {
  title = "Still-water loads"
  source = "Beam theory: a point load on even support"
  clause "shear" { title = "Greatest shear", require girder.max_shear == 1000 t * gravity / 2 within 0.01 % }
  clause "bending" { title = "Greatest sagging moment", require girder.max_sagging == 1000 t * gravity * length / 8 within 0.01 % }
}
