"""`model: sh_wall`."""
