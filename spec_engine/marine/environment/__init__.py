"""The water at a site, with its waves, wind and current."""
