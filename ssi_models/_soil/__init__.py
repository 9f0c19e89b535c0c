"""A horizontally layered site and the waves in it."""
