"""A shear wall on a rigid half-cylinder inside a flexible half-ring, under plane SH waves."""
