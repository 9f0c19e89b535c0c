"""Rigid footings on a layered site."""
