"""Reservations: which doubts a run raises, which checks they reach, and which are accepted."""
