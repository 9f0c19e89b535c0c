"""The compiled footing law and Newmark's march. They share a file because numba's cache watches only one.

A triple holds rotation, sliding and settlement, or moment, horizontal and vertical force.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit, types
from numba.extending import intrinsic

from ssi_models._numerics.arrays import Reals

Triple = tuple[float, float, float]
Quadruple = tuple[float, float, float, float]

OK, OVERTURNED, LOST_CONTACT, FLOW_RULE_FAILED, NOT_CONVERGED = range(5)

_ON_SURFACE = 1e-9
_EQUILIBRIUM = 1e-7  # of the weight
_WIDEST = 1 / 1.95  # V/Vmax at the surface's waist. Above it, both built-in flows always lead back inside.
_LEAST_CONTACT = 1e-4  # of the weight
_compiled = njit(cache=True, nogil=True, error_model="numpy", fastmath={"contract", "arcp", "reassoc"})


class Footing(NamedTuple):
    """`surface` and `potential` are the addresses of C functions of (H, M, V), or zero for the built-in ones."""

    width: float
    capacity: float
    weight: float
    springs: Triple
    is_cornered: bool
    flow_shape: tuple[float, float]
    uplift: bool
    degradation: bool
    surface: int
    potential: int


@intrinsic
def _call(context: Any, address: Any, h: Any, m: Any, v: Any) -> Any:
    """Call double f(double, double, double). An address is plain data, so one compiled march serves every f."""

    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        from llvmlite import ir

        kind = ir.FunctionType(ir.DoubleType(), [ir.DoubleType()] * 3)
        return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), arguments[1:])

    return types.float64(types.int64, types.float64, types.float64, types.float64), generate


@_compiled
def _excess(footing: Footing, force: Triple) -> float:
    """Positive outside the bearing strength surface. The root of the paper's f is better behaved at its tips."""
    if footing.surface:
        return _call(footing.surface, force[1], force[0], force[2])
    m, h = force[0] / (0.5 * footing.width * footing.capacity), force[1] / (0.46 * footing.capacity)
    v = force[2] / footing.capacity
    return math.sqrt(h * h + m * m) - v * math.copysign(abs(1 - v) ** 0.95, 1 - v)


@_compiled
def _is_inside(footing: Footing, force: Triple) -> bool:
    """Most steps are settled by a cone inside the surface, with no power to evaluate."""
    m, h = force[0] / (0.5 * footing.width * footing.capacity), force[1] / (0.46 * footing.capacity)
    v = force[2] / footing.capacity
    if not footing.surface and 0 < v < 1 and h * h + m * m < (v * (1 - v)) ** 2:
        return True
    return _excess(footing, force) <= _ON_SURFACE


@_compiled
def _flow(footing: Footing, force: Triple) -> Triple:
    """The gradient of the plastic potential, scaled to change the forces by about the capacity."""
    (moment, shear, load), width, capacity = force, footing.width, footing.capacity
    if footing.potential:
        g, d = footing.potential, 1e-6 * capacity
        m = (_call(g, shear, moment + d * width, load) - _call(g, shear, moment - d * width, load)) / width
        h = _call(g, shear + d, moment, load) - _call(g, shear - d, moment, load)
        v = _call(g, shear, moment, load + d) - _call(g, shear, moment, load - d)
    else:
        m, h, v = moment / (footing.flow_shape[1] * width) ** 2, shear / footing.flow_shape[0] ** 2, load
        if footing.is_cornered:
            v = load * max(abs(1 - load / capacity), 1e-12) ** 0.9 * (1.95 * load / capacity - 1)
    k = footing.springs
    scale = capacity / math.sqrt((k[0] * m / width) ** 2 + (k[1] * h) ** 2 + (k[2] * v) ** 2)
    return m * scale, h * scale, v * scale


@_compiled
def _springs(footing: Footing, plastic_rotation: float) -> Triple:
    """With degradation, those of a square narrowed to a(1 - D), by Pais and Kausel's formulas."""
    k = footing.springs
    if not footing.degradation:
        return k
    b = 1 - 0.75 * plastic_rotation / (plastic_rotation + 1 / 5000)
    return (
        k[0] * (0.8 + 0.2 * b) * b * b,
        k[1] * (6.8 * b**0.35 + 0.8 + 1.6 * b) / 9.2,
        k[2] * (3.1 * b**0.25 + 1.6 * b) / 4.7,
    )


@_compiled
def _lift(width: float, rotation: float, onset: float) -> float:
    """How far the centre has risen. Its slope in rotation is a·s/2, with s = 1 - onset/rotation."""
    return width / 2 * (rotation - onset - onset * math.log(rotation / onset))


@_compiled
def _with_uplift(width: float, old: Triple, k: Triple, force: Triple, step: Triple) -> tuple[float, float]:
    """The moment and vertical force after an elastic step, from one stored energy, so that cycles leave no drift."""
    moment, _, load = force
    onset = width * load / (4 * old[0])
    rotation, settlement = moment / old[0], load / old[2]
    if abs(rotation) > onset:
        rotation = math.copysign(onset / (2 - abs(rotation) / onset), moment)
        settlement -= _lift(width, abs(rotation), onset)
    rotation, settlement, per_load = rotation + step[0], settlement + step[2], width / (4 * k[0])
    size = abs(rotation)
    if size <= per_load * k[2] * settlement:
        return k[0] * rotation, k[2] * settlement
    if settlement <= -width / 2 * size:
        return 0.0, 0.0
    load = min(load, size / per_load)
    for _ in range(50):
        onset = per_load * load
        miss = load / k[2] - _lift(width, size, onset) - settlement
        before, load = load, max(load - miss / (1 / k[2] + width / 2 * per_load * math.log(size / onset)), load / 10)
        if abs(load - before) < 1e-13 * load:
            break
    return math.copysign(width * load / 4 * (2 - per_load * load / size), rotation), load


@_compiled
def _elastic(footing: Footing, old: Triple, k: Triple, force: Triple, step: Triple) -> Triple:
    """The force after an elastic step in which the springs go from `old` to `k`.

    It is the new springs times the whole deformation. Softening only the increments would create energy.
    """
    shear = k[1] * (force[1] / old[1] + step[1])
    if footing.uplift:
        moment, load = _with_uplift(footing.width, old, k, force, step)
        return moment, shear, load
    return k[0] * (force[0] / old[0] + step[0]), shear, k[2] * (force[2] / old[2] + step[2])


@_compiled
def _plus(a: Triple, factor: float, b: Triple) -> Triple:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@_compiled
def _first_yield(footing: Footing, k: Triple, force: Triple, step: Triple) -> Triple:
    """Where an elastic step that ends outside leaves the surface."""
    if _excess(footing, force) > -10 * _ON_SURFACE and not _is_inside(
        footing, _elastic(footing, k, k, force, _plus((0.0, 0.0, 0.0), 0.01, step))
    ):
        return force
    inside, outside, reached = 0.0, 1.0, force
    for _ in range(12):
        middle = (inside + outside) / 2
        trial = _elastic(footing, k, k, force, _plus((0.0, 0.0, 0.0), middle, step))
        if _is_inside(footing, trial):
            inside, reached = middle, trial
        else:
            outside = middle
    return reached


@_compiled
def _return(
    footing: Footing, k: Triple, worn: float, force: Triple, step: Triple, flow: Triple, amount: float, slope: float
) -> tuple[Triple, float, float]:
    """The plastic flow that puts the force on the surface, by secants. A slope ≥ 0 means that none does.

    `worn` is the plastic rotation so far.
    """
    found = _elastic(footing, k, _springs(footing, worn + abs(amount * flow[0])), force, _plus(step, -amount, flow))
    excess = _excess(footing, found)
    for _ in range(40):
        if abs(excess) <= _ON_SURFACE / 10:
            return found, amount, slope
        change = max(-excess / slope, -amount) if slope < 0 else 1e-7
        if change == 0:
            return found, 0.0, slope
        amount += change
        softer = _springs(footing, worn + abs(amount * flow[0]))
        found = _elastic(footing, k, softer, force, _plus(step, -amount, flow))
        before, excess = excess, _excess(footing, found)
        if abs(change) > 1e-11:
            slope = (excess - before) / change
        if not slope < 0:
            break
    return found, amount, 1.0


@_compiled
def _times(matrix: Reals, x: Quadruple) -> Quadruple:
    """Settlement has no inertia in common with the rest."""
    return (
        matrix[0, 0] * x[0] + matrix[0, 1] * x[1] + matrix[0, 2] * x[2],
        matrix[1, 0] * x[0] + matrix[1, 1] * x[1] + matrix[1, 2] * x[2],
        matrix[2, 0] * x[0] + matrix[2, 1] * x[1] + matrix[2, 2] * x[2],
        matrix[3, 3] * x[3],
    )


@_compiled
def _mix(p: float, a: Quadruple, q: float, b: Quadruple) -> Quadruple:
    return p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2], p * a[3] + q * b[3]


@_compiled
def _each(a: Quadruple, b: Quadruple) -> Quadruple:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]


@_compiled
def _dot(a: Quadruple, b: Quadruple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]


@_compiled
def _equilibrium(
    footing: Footing, compliance: Reals, force: Triple, plastic_rotation: float, elastic_step: Quadruple
) -> tuple[int, Quadruple, Triple, float]:
    """Iterate one step on the elastic matrix. The flow is taken midway between first yield and the step's end."""
    step, k0, k = elastic_step, footing.springs, _springs(footing, plastic_rotation)
    found = entry = force
    amount = slope = turned = 0.0
    carried = (0.0, 0.0, 0.0)  # the part of the force that the elastic matrix does not account for
    has_yielded = is_at_tip = False
    for iteration in range(60):
        own = (step[1], step[2], step[3])
        trial = _elastic(footing, k, k, force, own)
        if not trial[2] > 0:
            return LOST_CONTACT, step, found, 0.0
        if _is_inside(footing, trial):
            found, turned = trial, 0.0
        else:
            if not has_yielded:
                entry, found, has_yielded = _first_yield(footing, k, force, own), trial, True
            flow = _flow(footing, _plus(entry, 0.5, _plus(found, -1.0, entry)))
            can_flow = trial[2] > _WIDEST * footing.capacity and not (footing.surface or footing.potential)
            if not is_at_tip:
                found, amount, slope = _return(footing, k, plastic_rotation, force, own, flow, amount, slope)
                is_at_tip = can_flow and (slope > 0 or iteration > 15)
            if is_at_tip:  # there the flow turns so fast that a straight return may miss the surface: aim at its axis
                flow = (trial[0] / k[0], trial[1] / k[1], max(trial[2] - 0.999 * footing.capacity, 0) / k[2])
                found, amount, slope = _return(footing, k, plastic_rotation, force, own, flow, 0.0, 0.0)
            if slope > 0:
                return (FLOW_RULE_FAILED if trial[2] > 0.02 * footing.weight else LOST_CONTACT), step, force, 0.0
            turned = abs(amount * flow[0])
        linear = (force[0] + k0[0] * own[0], force[1] + k0[1] * own[1], force[2] + k0[2] * own[2])
        before, carried = carried, _plus(found, -1.0, linear)
        miss = _plus(carried, -1.0, before)
        if abs(miss[0]) / footing.width + abs(miss[1]) + abs(miss[2]) < _EQUILIBRIUM * footing.weight:
            return OK, step, found, turned
        step = _mix(1.0, elastic_step, -1.0, _times(compliance, (0.0, carried[0], carried[1], carried[2])))
    return NOT_CONVERGED, step, force, 0.0


@_compiled
def march(
    footing: Footing,
    masses: Reals,
    compliance: Reals,
    dashpots: Quadruple,
    spring: float,
    start: Quadruple,
    horizontal: Reals,
    vertical: Reals,
    substeps: int,
    h: float,
    beta: float,
) -> tuple[int, float, Reals, Reals, Quadruple]:
    """The status, the time reached, histories and peaks as in HISTORIES, and the energies put in, lost in the
    dashpots, spent on the soil's springs, and left in the structure. `compliance` inverts Newmark's elastic matrix.
    """
    history, peaks = np.full((len(horizontal), 9), np.nan), np.zeros(9)
    shaken = (-masses[0, 2], -masses[1, 2], -masses[2, 2], 0.0)
    lever, k0 = masses[0, 1] / masses[0, 0], footing.springs
    tipping = footing.width / 2 * masses[2, 2] / masses[0, 0]  # the mass's drift that puts the weight over the edge
    is_linear = not (footing.uplift or footing.degradation)
    x = v = (0.0, 0.0, 0.0, 0.0)
    a, force = start, (0.0, 0.0, footing.weight)
    load = _mix(horizontal[0], shaken, vertical[0], (0.0, 0.0, 0.0, masses[3, 3]))
    plastic_rotation = put_in = viscous = soil = 0.0
    status, steps, ground = OK, 0, horizontal[0]
    history[0] = np.array([ground, 0, 0, 0, 0, 0, 0, footing.weight, ground + a[0] + lever * a[1] + a[2]])
    peaks[:] = np.abs(history[0])
    for sample in range(1, len(horizontal)):
        for part in range(1, substeps + 1):
            steps += 1
            ground = horizontal[sample] + (horizontal[sample - 1] - horizontal[sample]) * (1 - part / substeps)
            up = vertical[sample] + (vertical[sample - 1] - vertical[sample]) * (1 - part / substeps)
            pushed = _mix(ground, shaken, up, (0.0, 0.0, 0.0, masses[3, 3]))
            # The acceleration and velocity at the step's end, if it brought no displacement.
            a_still = _mix(-1 / (beta * h), v, 1 - 0.5 / beta, a)
            v_still = _mix(1.0, v, h / 2, _mix(1.0, a, 1.0, a_still))
            resisted = _mix(1.0, _times(masses, a_still), 1.0, _each(dashpots, v_still))
            held = (spring * x[0], force[0], force[1], force[2] - footing.weight)
            step = _times(compliance, _mix(1.0, pushed, -1.0, _mix(1.0, resisted, 1.0, held)))
            found = (force[0] + k0[0] * step[1], force[1] + k0[1] * step[2], force[2] + k0[2] * step[3])
            if not (is_linear and _is_inside(footing, found)):
                status, step, found, turned = _equilibrium(footing, compliance, force, plastic_rotation, step)
                plastic_rotation += turned
            if status == OK and found[2] < _LEAST_CONTACT * footing.weight:
                status = LOST_CONTACT
            if status == OK and abs(x[0] + lever * x[1]) > tipping:
                status = OVERTURNED
            if status != OK:
                break
            a, v_before, v = _mix(1.0, a_still, 1 / (beta * h * h), step), v, _mix(1.0, v_still, 0.5 / (beta * h), step)
            put_in += _dot(_mix(0.5, load, 0.5, pushed), step)
            viscous += _dot(_each(dashpots, _mix(0.5, v_before, 0.5, v)), step)
            soil += _dot((0.0, force[0] + found[0], force[1] + found[1], held[3] + found[2] - footing.weight), step) / 2
            x, force, load = _mix(1.0, x, 1.0, step), found, pushed
            state = (ground, x[0], x[1], x[2], x[3], force[0], force[1], force[2], ground + a[0] + lever * a[1] + a[2])
            for index in range(9):
                peaks[index] = max(peaks[index], abs(state[index]))
                history[sample, index] = state[index]
        if status != OK:
            history[sample] = np.nan
            break
    left = (_dot(v, _times(masses, v)) + spring * x[0] ** 2) / 2
    return status, steps * h, history, peaks, (put_in, viscous, soil, left)
