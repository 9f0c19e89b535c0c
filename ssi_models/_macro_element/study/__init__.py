"""`model: macro_element`."""
