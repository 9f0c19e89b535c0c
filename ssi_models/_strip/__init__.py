"""A rigid strip in plane strain. Lengths are in half-widths B, times in B/vs, and stresses in G."""
