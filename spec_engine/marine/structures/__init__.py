"""Loads on the hull girder, fixed structures and risers, and their fatigue."""
