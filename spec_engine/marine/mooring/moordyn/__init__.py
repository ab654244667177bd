"""Reading a mooring from a MoorDyn input file."""
