# MARPOL Annex VI, chapter 4: the energy efficiency of ships. The rules' figures are in marpol/tables.mspec.
# A size is a bare number: the deadweight in tonnes, or the gross tonnage.

import "marpol/tables.mspec"
import "marpol/eedi.mspec"
import "marpol/minimum_power.mspec"
import "marpol/eexi.mspec"
import "marpol/cii.mspec"

let or_else(value, otherwise) = if given(value) then value else otherwise
let carbon_factor(fuel) = lookup(fuels, fuel = fuel).carbon_factor
let carbon_dioxide(burnt) = sum(0 t, [row.mass * carbon_factor(row.fuel) for row in burnt])
let has_feature(ship, feature) = feature in or_else(ship.particulars.features, [])
let ice_breaking_reason = "regulation 19.3 leaves out a ship that is built to break ice"

# Whether a ship's dates reach a row of `phase_starts`: by its contract or, with none, its keel; or by its delivery.
let is_built_from(ship, start) = (
  (if given(ship.contract_date) then ship.contract_date >= start.contract else given(ship.keel_date) and ship.keel_date >= start.keel)
  or (given(ship.delivery_date) and ship.delivery_date >= start.delivery)
)
let is_ordered_before(ship, day) = (
  if given(ship.contract_date) then ship.contract_date < day
  else any([given(known) and known < day for known in [ship.keel_date, ship.delivery_date]])
)

# The guidelines on minimum power leave out smaller ships. That size is unconfirmed.
let has_power_line(ship_type, deadweight) = ship_type in minimum_power_lines.type and deadweight >= 20_000 t

# Only a ship that lists its tanks can lack one. A gas or LNG carrier may burn its cargo.
let has_no_tank_for(ship, fuel) = (
  count(ship.fuel_tanks) > 0
  and not (ship.type in ["gas_carrier", "lng_carrier"] and fuel in ["lng", "ethane", "propane", "butane"])
  and not any([tank.fuel == fuel and (not given(tank.volume) or tank.volume > 0 m^3) for tank in ship.fuel_tanks])
)

let has_negative(amounts) = count([amount for amount in amounts if amount < 0 * amount]) > 0

# The operational indicator. `cargo` is zero on a ballast voyage, whose fuel counts all the same.
rule eeoi(
  voyages: table(cargo = mass, distance = length),
  burnt: table(fuel = fuel, mass = mass),
  target: quantity("g/(t*nmi)") = none
) {
  title = "Energy Efficiency Operational Indicator (EEOI)"
  source = "IMO guidelines for the voluntary use of the EEOI"
  edition = "MEPC.1/Circ.684"
  basis = "unconfirmed"
  prescribed = []
  applies = given(target)
  reason = "the indicator is voluntary, and has no limit but your own `target`"

  let emitted = carbon_dioxide(burnt)
  let transport_work = sum(0 t*nmi, [voyage.cargo * voyage.distance for voyage in voyages])
  let attained = 0 g/(t*nmi) + (
    if has_negative(burnt.mass) or has_negative(voyages.cargo) or has_negative(voyages.distance) then missing("a mass or a distance is negative")
    else if emitted == 0 t then missing("no fuel is given in `burnt`")
    else if transport_work == 0 t*nmi then missing("no voyage carries cargo")
    else emitted / transport_work
  )

  clause "owner" {
    title = "The indicator meets the owner's target"
    require attained <= target
  }

  figures {
    title = "Operational indicator"
    figure { title = "CO₂ emitted", value = emitted }
    figure { title = "Transport work", value = transport_work }
    figure { title = "EEOI", value = attained }
  }
}
