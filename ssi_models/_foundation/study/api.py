"""`model: foundation` as plain functions."""

from collections.abc import Sequence

import xarray as xr

from ssi_models._study.in_memory import Keys, compute


def impedance(
    *,
    soil: Keys,
    foundations: Sequence[Keys],
    frequencies: Keys,
    contact: str = "bonded",
    method: str = "wavenumber",
    accuracy: float = 0.005,
    mesh: Keys | None = None,
    sweep: Keys | None = None,
) -> xr.Dataset:
    """The dynamic stiffness of rigid, massless footings: the force `row` for a unit motion `col`.

    Returns `impedance` (complex, SI) over `frequency_hz` or `a0`, `row` and `col`, with its relative
    `error`. With `mesh` it also holds the cells' `flexibility` and `flexible_stiffness`.
    The time factor is exp(+iωt), so the imaginary part is ω times the dashpot; z points down.
    Raises InputError for bad values, and warns with StudyWarning of doubtful ones and of missed accuracy.
    """
    return compute("foundation", locals(), ["impedance", "flexibility"])


def input_motion(
    *,
    soil: Keys,
    foundations: Sequence[Keys],
    frequencies: Keys,
    waves: Sequence[Keys],
    free_field: str = "profile",
    interaction: str = "coupled",
    contact: str = "bonded",
    method: str = "wavenumber",
    accuracy: float = 0.005,
    mesh: Keys | None = None,
    sweep: Keys | None = None,
) -> xr.Dataset:
    """How plane waves of unit amplitude move rigid, massless footings.

    Returns, over the frequencies and `incidence` (one for each wave): the surface's `free_field` U at the
    origin, the `driving_force` K*, the `transfer` matrix S* = K⁻¹K* with its `error`, the `motion` S*·U, and
    the wave's speed along the surface, `speed_m_s`. They are NaN where a surface wave does not exist.
    """
    return compute(
        "foundation", locals(), ["free_field", "driving_force", "transfer", "motion", "wave_speed"], "a wave"
    )


def interaction(
    *,
    soil: Keys,
    foundations: Sequence[Keys],
    frequencies: Keys,
    contact: str = "bonded",
    method: str = "wavenumber",
    accuracy: float = 0.005,
    mesh: Keys | None = None,
    sweep: Keys | None = None,
) -> xr.Dataset:
    """An unloaded footing's motion under a force on another, over that other's motion when it stands alone.

    Returns `factor` (complex) over the frequencies, `source`, `receiver`, `dof` and `method`, which sets the
    `coupled` solution beside the `dobry_gazetas` estimate. Choose one with `.sel({"method": "coupled"})`.
    """
    return compute("foundation", locals(), ["interaction"], "two footings or more")
