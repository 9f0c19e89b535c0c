"""Surface displacements from point forces on a layered site."""
