"""Mooring lines, steady loads, and the moored position."""
