"""The response to one record, with the step halved until it reaches its accuracy."""

import ctypes
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from ssi_models._errors import InputError
from ssi_models._macro_element.march import NOT_CONVERGED, OK, Footing, march
from ssi_models._macro_element.system import Surface, System
from ssi_models._numerics.arrays import Reals

_MOST_HALVINGS = 9
_MOST_STEPS = 40_000_000
_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double, ctypes.c_double, ctypes.c_double)


class Response(NamedTuple):
    """Histories [sample, quantity] and peaks follow HISTORIES. After a failure the histories are NaN."""

    status: int
    end: float
    history: Reals
    peaks: Reals
    energies: tuple[float, float, float, float]
    step: float
    error: float = math.nan


def respond(
    system: System,
    horizontal: Reals,
    vertical: Reals,
    dt: float,
    accuracy: float,
    surface: Surface | None = None,
    potential: Surface | None = None,
) -> Response:
    fastest = system.circular_frequencies[-1] * dt
    # Linear acceleration is stable only if the step resolves the fastest mode. Average acceleration need not.
    substeps = math.ceil(fastest / 3) if system.newmark_beta < 0.25 else 1
    substeps = max(substeps, min(math.ceil(fastest), 4))
    if substeps * len(horizontal) > _MOST_STEPS / 4:
        raise InputError("integrator: the system is too stiff for linear acceleration. Use `integrator: average`.")
    with _address(surface, system, True) as own_surface, _address(potential, system, False) as own_potential:
        before = at_step(system, horizontal, vertical, dt, substeps, own_surface, own_potential)
        earlier = math.inf
        for _ in range(_MOST_HALVINGS):
            substeps *= 2
            now = at_step(system, horizontal, vertical, dt, substeps, own_surface, own_potential)
            change = _change(before, now, dt)
            # The error at least halves with the step. Two steps may agree by chance, hence the earlier change.
            error = max(change, earlier / 4)
            if error <= accuracy or 2 * substeps * len(horizontal) > _MOST_STEPS:
                break
            before, earlier = now, change
    return now._replace(error=min(error, change if math.isinf(earlier) else math.inf))


def at_step(
    system: System, horizontal: Reals, vertical: Reals, dt: float, substeps: int, surface: int = 0, potential: int = 0
) -> Response:
    """One march, from rest and from equilibrium with the record's first sample."""
    h, beta, masses = dt / substeps, system.newmark_beta, system.masses
    springs, dashpots = tuple(map(float, system.springs)), tuple(map(float, system.dashpots))
    footing = Footing(
        float(system.width),
        float(system.capacity),
        system.weight,
        (springs[1], springs[2], springs[3]),
        system.is_cornered,
        (float(system.flow_shape[0]), float(system.flow_shape[1])),
        system.uplift,
        system.degradation,
        surface,
        potential,
    )
    matrix = masses / (beta * h * h) + np.diag(np.array(dashpots) / (2 * beta * h) + springs)
    start = (0.0, 0.0, -float(horizontal[0]), float(vertical[0]))
    result = march(
        footing, masses, np.linalg.inv(matrix), dashpots, springs[0], start, horizontal, vertical, substeps, h, beta
    )
    return Response._make((*result, h, math.nan))


def _change(coarse: Response, fine: Response, dt: float) -> float:
    """The largest change in a displacement or force, relative to its peak; of a failure, in its time."""
    if coarse.status != fine.status or fine.status == NOT_CONVERGED:
        return math.inf
    if fine.status != OK:
        return max(abs(fine.end - coarse.end) - dt, 0) / fine.end
    scale = fine.peaks[1:8].copy()
    # A settlement that is next to nothing is held against the sliding.
    scale[3] = max(scale[3], 0.05 * scale[2])
    difference = np.maximum(np.abs(fine.history - coarse.history).max(axis=0), np.abs(fine.peaks - coarse.peaks))
    return float((difference[1:8] / np.where(scale > 0, scale, 1)).max())


@contextmanager
def _address(function: Surface | None, system: System, is_surface: bool) -> Iterator[int]:
    """A Python function as a C one. Its exceptions cannot cross the compiled code, so they are raised after."""
    if function is None:
        yield 0
        return
    scale = -float(function(0.0, 0.0, system.weight)) if is_surface else 1.0
    if not scale > 0:
        raise InputError("yield_surface: it must be negative under the weight alone, and positive outside the surface.")
    raised: list[BaseException] = []

    def guarded(h: float, m: float, v: float) -> float:
        try:
            return math.nan if raised else float(function(h, m, v)) / scale
        except BaseException as error:
            raised.append(error)
            return math.nan

    callback = _CALLBACK(guarded)
    yield ctypes.cast(callback, ctypes.c_void_p).value or 0
    if raised:
        raise raised[0]
