"""Chart formulas for a uniform half-space, to set beside ours."""

import math

import numpy as np

from ssi_models._foundation.shapes import Circle, Rectangle, Shape
from ssi_models._numerics.arrays import Reals


def chart_stiffness(shape: Shape, shear_modulus: float, poisson: float) -> Reals | None:
    """The six diagonal terms: a smooth disc's closed forms, or Pais and Kausel's fit for rectangles, if it applies."""
    g, nu = shear_modulus, poisson
    if isinstance(shape, Circle):
        a = shape.radius
        sliding, rocking = 8 * g * a / (2 - nu), 8 * g * a**3 / (3 * (1 - nu))
        return np.array([sliding, sliding, 4 * g * a / (1 - nu), rocking, rocking, 16 * g * a**3 / 3])
    rectangle = equivalent_rectangle(shape)
    if rectangle is None:
        return None
    b = rectangle.half_width
    ratio = max(rectangle.length, rectangle.width) / (2 * b)
    terms = np.array(
        [
            b / (2 - nu) * (6.8 * ratio**0.65 + 2.4),
            b / (2 - nu) * (6.8 * ratio**0.65 + 0.8 * ratio + 1.6),
            b / (1 - nu) * (3.1 * ratio**0.75 + 1.6),
            b**3 / (1 - nu) * (3.2 * ratio + 0.8),
            b**3 / (1 - nu) * (3.73 * ratio**2.4 + 0.27),
            b**3 * (4.25 * ratio**2.45 + 4.06),
        ]
    )
    return g * (terms if rectangle.length >= rectangle.width else terms[[1, 0, 2, 4, 3, 5]])


def embedment_factors(shape: Shape, depth: float) -> Reals:
    """Pais and Kausel's factors on those six terms, for bonded walls. NaN if they do not apply."""
    if isinstance(shape, Circle):
        d = depth / shape.radius
        return 1 + np.array([d, d, 0.54 * d, *[2.3 * d + 0.58 * d**3] * 2, 2.67 * d])
    rectangle = equivalent_rectangle(shape)
    if rectangle is None:
        return np.full(6, np.nan)
    d, ratio = depth / rectangle.half_width, max(rectangle.length, rectangle.width) / (2 * rectangle.half_width)
    sliding = (0.33 + 1.34 / (1 + ratio)) * d**0.8
    rocking = [d + 1.6 / (0.35 + ratio**power) * d**2 for power in (1, 4)]
    rocking = rocking if rectangle.length >= rectangle.width else rocking[::-1]
    return 1 + np.array([sliding, sliding, (0.25 + 0.25 / ratio) * d**0.8, *rocking, (1.3 + 1.32 / ratio) * d**0.9])


def elsabee_morray(hz: Reals, depth: float, vs: float) -> tuple[Reals, Reals]:
    """The base's sliding, and its rocking times the radius, under a unit surface motion of vertical shear waves."""
    phase = 2 * np.pi * hz * depth / vs
    return np.maximum(np.cos(np.minimum(phase, np.pi / 2)), 0.453), 0.257 * (1 - np.cos(np.minimum(phase, np.pi / 2)))


def equivalent_rectangle(shape: Shape) -> Rectangle | None:
    """The rectangle with the same area and the same ratio of second moments about x and y; none if askew."""
    if isinstance(shape, Rectangle):
        return shape
    (x0, y0), (x1, y1) = shape.outline.T, np.roll(shape.outline, -1, axis=0).T
    cross = x0 * y1 - x1 * y0
    along, across = cross @ (x0**2 + x0 * x1 + x1**2), cross @ (y0**2 + y0 * y1 + y1**2)
    if (cross @ (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0) / 2) ** 2 > 0.3 * along * across:
        return None
    ratio = math.sqrt(along / across)
    return Rectangle(math.sqrt(shape.area * ratio), math.sqrt(shape.area / ratio))
