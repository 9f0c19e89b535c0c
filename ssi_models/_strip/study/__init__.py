"""`model: strip`."""
