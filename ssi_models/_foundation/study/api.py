"""`model: foundation` as plain functions."""

from collections.abc import Sequence

import xarray as xr
from numpy.typing import ArrayLike

from ssi_models._study.in_memory import Keys, compute

_BUILDING: dict[str, dict[str, str]] = {name: {} for name in ("structure", "system", "machine", "summary", "history")}
_BUILDING |= {"floor_spectra": {"period_s": "spectral_period_s"}, "soil": {"damping": "soil_damping"}}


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
    limits: Keys | None = None,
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
    limits: Keys | None = None,
) -> xr.Dataset:
    """How plane waves of unit amplitude move rigid, massless footings.

    Returns, over the frequencies and `incidence` (one for each wave): the surface's `free_field` U at the
    origin, the `driving_force` K*, the `transfer` matrix S* = K⁻¹K* with its `error`, the `motion` S*·U, and
    the wave's speed along the surface, `speed_m_s`. They are NaN where a surface wave does not exist, and
    K* and S* are NaN if a footing is embedded.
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
    limits: Keys | None = None,
) -> xr.Dataset:
    """An unloaded footing's motion under a force on another, over that other's motion when it stands alone.

    Returns `factor` (complex) over the frequencies, `source`, `receiver`, `dof` and `method`, which sets the
    `coupled` solution beside the `dobry_gazetas` estimate. Choose one with `.sel({"method": "coupled"})`.
    """
    return compute("foundation", locals(), ["interaction"], "two footings or more")


def building(
    *,
    soil: Keys,
    foundations: Sequence[Keys],
    frequencies: Keys,
    structure: Keys,
    records: Sequence[Keys] | None = None,
    machine: Keys | None = None,
    equivalent_linear: Keys | None = None,
    band_hz: float | None = None,
    contact: str = "bonded",
    method: str = "wavenumber",
    accuracy: float = 0.005,
    sweep: Keys | None = None,
    limits: Keys | None = None,
) -> xr.Dataset:
    """A linear structure on the first footing, beside the same structure on a fixed base.

    Returns the transfer functions `structure` (complex, for exp(+iωt)) over the frequencies and `quantity`, and the
    system's `period_s` and `damping`. With `records` it adds their peaks, the histories over `support` and `sample`,
    and the floor spectra over `spectral_period_s`; with `machine`, the base's motion; with `equivalent_linear`, the
    softened layers over `layer`.
    """
    return compute("foundation", locals(), _BUILDING)


def springs(
    *,
    soil: Keys,
    foundations: Sequence[Keys],
    springs: Keys | None = None,
    structure: Keys | None = None,
    records: Sequence[Keys] | None = None,
    equivalent_linear: Keys | None = None,
    band_hz: float | None = None,
    contact: str = "bonded",
    method: str = "wavenumber",
    accuracy: float = 0.005,
    sweep: Keys | None = None,
    limits: Keys | None = None,
) -> xr.Dataset:
    """The first footing's `spring` and `dashpot` over `row` and `col`, at the structure's frequency or a stated one.

    The lumped model's parts lie over `network`, and its direct ones are named `network_spring` and `network_dashpot`.
    """
    keys = locals() | {"frequencies": {"hz": [0]}}
    tables = {"springs": {}, "lumped": {"spring": "network_spring", "dashpot": "network_dashpot"}}
    return compute("foundation", keys, tables, "`springs` or a `structure`")


def ground_motion(
    *,
    soil: Keys,
    foundations: Sequence[Keys],
    frequencies: Keys,
    receivers: ArrayLike,
    contact: str = "bonded",
    method: str = "wavenumber",
    accuracy: float = 0.005,
    sweep: Keys | None = None,
    limits: Keys | None = None,
) -> xr.Dataset:
    """The surface's displacement `ground` (complex) at each `point`, for a unit force on the footings' dof `load`."""
    return compute("foundation", locals(), ["ground"], "a receiver")
