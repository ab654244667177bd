"""The blocks, readers, analyses and report parts of each discipline.

Each discipline imports only those before it: geometry, environment, vessel, stability, mooring, seakeeping,
station_keeping, structures, operations, power.
"""
