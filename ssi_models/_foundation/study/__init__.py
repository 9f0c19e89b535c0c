"""`model: foundation`."""
