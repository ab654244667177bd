"""What the program can say of itself and of a spec: `describe`, `rules`, `explain` and `graph`."""
