"""Static stiffness by the chart formulas for a uniform half-space, to set beside ours."""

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
    rectangle = shape if isinstance(shape, Rectangle) else equivalent_rectangle(shape)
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


def equivalent_rectangle(shape: Shape) -> Rectangle | None:
    """The rectangle with the same area and the same ratio of second moments about x and y; none if askew."""
    (x0, y0), (x1, y1) = shape.outline.T, np.roll(shape.outline, -1, axis=0).T
    cross = x0 * y1 - x1 * y0
    along, across = cross @ (x0**2 + x0 * x1 + x1**2), cross @ (y0**2 + y0 * y1 + y1**2)
    if (cross @ (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0) / 2) ** 2 > 0.3 * along * across:
        return None
    ratio = math.sqrt(along / across)
    return Rectangle(math.sqrt(shape.area * ratio), math.sqrt(shape.area / ratio))
