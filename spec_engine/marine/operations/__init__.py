"""A ship in service: its speed on a route, and the availability of its machinery."""
