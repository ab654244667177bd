"""Hydrostatics, floating positions and righting levers, intact and damaged."""
