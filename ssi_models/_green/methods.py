"""The interchangeable ways to the Green's functions."""

from importlib import import_module
from typing import Literal

from ssi_models._green.components import Radial
from ssi_models._numerics.arrays import Reals
from ssi_models._soil.profile import Profile

Method = Literal["wavenumber", "fft", "thin_layer"]

# With less damping the transform's largest grid cannot outlast the wrap-around.
LEAST_FFT_DAMPING = 0.002


def radial_functions(method: Method, profile: Profile, omega: Reals, distances: Reals, accuracy: float) -> Radial:
    # Imported late, so that checking a study does not wait for the compiler.
    return import_module(f"ssi_models._green.{method}").radial_functions(profile, omega, distances, accuracy)
