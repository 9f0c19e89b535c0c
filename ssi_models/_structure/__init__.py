"""A linear structure on a footing's impedance, and springs and dashpots that stand for the soil."""
