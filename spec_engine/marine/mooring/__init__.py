"""Moorings and their lines, apart from the waves that move the vessel."""
