"""`model: green`."""
