"""Electrical plant: the quality of its supply, and the balance of its loads."""
