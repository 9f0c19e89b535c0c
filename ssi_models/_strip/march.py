"""The march in time, by Lubich's convolution quadrature on the backward difference formula of order two.

The rule is A-stable, so the march inherits the soil's own stability at any step.
"""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.signal import lfilter

from ssi_models._numerics.arrays import Complexes, Numbers, Reals
from ssi_models._numerics.sampling import Samples, sample, spaced
from ssi_models._strip.boundary import SYMMETRIES, dashpots, reaction
from ssi_models._strip.mesh import Strip

_DERIVATIVE = np.array([1.5, -2, 0.5])
_DECAY = 2.5  # over the duration. More would amplify the mesh's error, and less would let late weights wrap around
_PADDING = 4
_BLOCK = 128
_MOST_SOLUTIONS = 1500


def soil_weights(strip: Strip, step: float, count: int, level: int) -> Reals:
    """[lag, dof, dof]: the force on the soil at step n is Σ weights[n − k]·motion[k]."""
    decay, dashpot = _DECAY / count, dashpots(strip)

    def laplace(y: Reals) -> Numbers:
        # y is like log ω, in which the stiffness is smooth toward zero frequency.
        return np.polyval(_DERIVATIVE[::-1], np.exp(-decay - 1j * decay * np.sinh(y))) / step

    def muffled(y: Reals) -> Complexes:
        # Echoes between the edges are costly at very high frequency, and hardly move the strip.
        size = np.abs(laplace(y))
        return laplace(y) + size * np.tanh((size / (30 * 1.5**level)) ** 4 / size)

    def beyond_dashpots(y: Reals) -> Complexes:
        return np.array([reaction(strip, s, level).stiffness - s * dashpot for s in muffled(y)])

    def excess(y: Reals, values: Complexes, errors: Complexes) -> Reals:
        size = np.sqrt(np.abs(np.einsum("nii->ni", values + laplace(y)[:, None, None] * dashpot)))
        return (np.abs(errors) / size[:, :, None] / size[:, None, :]).max(axis=(1, 2)) / (1e-3 * 0.25**level)

    y = np.linspace(0, np.arcsinh(np.pi / decay), 4000)
    s = muffled(y)
    echoes = (
        (0.5 + 0.1 * level) * strip.longest_delay * np.abs(np.gradient(s, y)) * np.exp(-0.4 * s.real * strip.kappa**0.5)
    )
    found = sample(beyond_dashpots, spaced(y, 1.5 + 0.5 * level + echoes), excess, _MOST_SOLUTIONS)
    found.values[[0, -1]] = found.values[[0, -1]].real
    mirrored = Samples(
        np.concatenate([-found.x[:0:-1], found.x]), np.concatenate([found.values[:0:-1].conj(), found.values])
    )
    length = 2 * next_fast_len(_PADDING * count // 2, real=True)
    around = np.arcsinh(2 * np.pi * np.fft.rfftfreq(length) / decay)
    weights = np.zeros((count, 3, 3))
    # The mesh's error is not causal, and cutting its share off spreads it over all frequencies. It grows with s, so
    # the weights are those of K/(1 + s), and the factor comes back exactly.
    growth = 1 + laplace(around)
    for row, col in ((0, 0), (0, 2), (1, 1), (2, 2)):
        term = Samples(mirrored.x, (mirrored.values[:, row, col] + mirrored.values[:, col, row]) / 2)
        weights[:, row, col] = weights[:, col, row] = irfft(term.at(around) / growth, length)[:count]
    weights *= np.exp(decay * np.arange(count))[:, None, None]
    weights += lfilter(_DERIVATIVE / step, 1, weights, axis=0)
    weights[:3] += _DERIVATIVE[:, None, None] * dashpot / step
    return weights


def impulse_response(weights: Reals, mass: Reals, step: float) -> Reals:
    """[n, dof, load]: the motion n steps after the end of the step over which a unit impulse was spread."""
    weights = weights.copy()
    weights[:5] += np.convolve(_DERIVATIVE, _DERIVATIVE)[:, None, None] * mass / step**2
    response = np.zeros_like(weights)
    for dofs, _ in SYMMETRIES:
        block = np.ix_(range(len(weights)), dofs, dofs)
        # The force is the rule's derivative of the impulse so far, which makes a dashpot's response exact.
        forces = np.zeros_like(weights[block])
        forces[:2] = np.cumsum(_DERIVATIVE)[:2, None, None] * np.eye(len(dofs)) / step
        response[block] = march(weights[block], forces)
    return response


def march(weights: Reals, forces: Reals) -> Reals:
    """Solve Σ weights[n − k] @ motion[k] = forces[n], a block of steps at a time.

    Each finished stretch acts on the next one of its length at once, so n steps cost n·log²n
    (Hairer, Lubich and Schlichte, 1985).
    """
    count, dofs = weights.shape[:2]
    size = min(_BLOCK, count)
    lag = np.subtract.outer(range(size), range(size))
    within = np.where(lag[..., None, None] >= 0, weights[lag], 0).swapaxes(1, 2).reshape(size * dofs, -1)
    solver = np.linalg.inv(within)
    motion = np.pad(forces, ((0, -count % size), (0, 0), (0, 0)))
    spectra: dict[int, Complexes] = {}
    for block in range(1, len(motion) // size + 1):
        now = block * size
        motion[now - size : now] = (solver @ motion[now - size : now].reshape(size * dofs, -1)).reshape(size, dofs, -1)
        past, ahead = size * (block & -block), len(motion) - now
        if ahead:
            if past not in spectra:
                spectra[past] = rfft(weights[: 2 * past], 2 * past, axis=0)
            moved = rfft(motion[now - past : now], 2 * past, axis=0)
            memory = irfft(sum(spectra[past][:, :, k, None] * moved[:, None, k] for k in range(dofs)), axis=0)
            motion[now : now + past] -= memory[past : past + ahead]
    return motion[:count]
