"""Embedded footings: Galerkin's method on thin-layer Green's functions. See docs/embedded.md."""
