"""Reading wave loads from WAMIT's files, and checking them."""
