"""Accelerograms: reading them as they are downloaded, making synthetic ones, and their spectra."""
