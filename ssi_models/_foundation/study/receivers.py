"""The ground's motion at receivers, for unit forces on the footings."""

import numpy as np
import xarray as xr

from ssi_models._foundation.estimates import ground_change
from ssi_models._foundation.ground import Receivers
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.study.stored import PLAIN, Data, within_reach
from ssi_models._green.study.stages import Soil, stored_profile, stored_table
from ssi_models._numerics.arrays import Complexes, Reals


def by_patterns(
    green: xr.Dataset, footings: Data, points: list[list[float]], contact: str, accuracy: float
) -> xr.Dataset:
    from ssi_models._foundation.refinement import Probe, converged

    layout, table = Layout.from_data(footings), stored_table(green)
    probe, every = Probe(Receivers(layout, np.array(points)), table), np.arange(len(table.omega))
    with within_reach():
        solution = converged(layout, table.relaxed() if contact == "relaxed" else table, accuracy, probe)
    ground, deviation = (probe.moved(every, solution.tractions, solution.impedance, each) for each in (False, True))
    return _dataset(ground, solution.motion_error + ground_change(layout, ground, ground + deviation))


def by_thin_layers(
    soil: Soil, footings: Data, points: list[list[float]], hz: list[float], accuracy: float
) -> xr.Dataset:
    """For embedded footings, and for receivers too near for the patterns."""
    from ssi_models._foundation.embedded.refinement import converged

    omega = 2 * np.pi * np.union1d([0.0], hz)
    with within_reach():
        solution = converged(stored_profile(soil), Layout.from_data(footings), omega, np.array(points), accuracy)
    return _dataset(solution.ground, solution.errors[2])


def _dataset(ground: Complexes, error: Reals) -> xr.Dataset:
    units = {"units": "m/N or m/(N m)"}
    return xr.Dataset(
        {
            "ground": (("frequency_hz", "point", "load", "response"), ground.swapaxes(2, 3), units),
            "error": ("frequency_hz", error, PLAIN),
        }
    )
