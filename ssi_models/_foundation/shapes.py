"""A footing's plan, about its own centroid."""

import math
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ssi_models._numerics.arrays import Reals

_CIRCLE_SIDES = 256


@dataclass(frozen=True)
class Rectangle:
    length: float
    width: float

    @property
    def half_width(self) -> float:
        return min(self.length, self.width) / 2

    @property
    def area(self) -> float:
        return self.length * self.width

    @property
    def diameter(self) -> float:
        return math.hypot(self.length, self.width)

    @property
    def outline(self) -> Reals:
        return np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [self.length / 2, self.width / 2]


@dataclass(frozen=True)
class Circle:
    radius: float

    @property
    def half_width(self) -> float:
        return self.radius

    @property
    def area(self) -> float:
        return math.pi * self.radius**2

    @property
    def diameter(self) -> float:
        return 2 * self.radius

    @property
    def outline(self) -> Reals:
        angle = np.linspace(0, 2 * np.pi, _CIRCLE_SIDES, endpoint=False)
        return self.radius * np.column_stack([np.cos(angle), np.sin(angle)])


@dataclass(frozen=True)
class Polygon:
    vertices: tuple[tuple[float, float], ...]

    @property
    def half_width(self) -> float:
        return math.sqrt(self.area) / 2

    @cached_property
    def area(self) -> float:
        return shapely.Polygon(self.vertices).area

    @cached_property
    def diameter(self) -> float:
        return float(np.linalg.norm(self.outline[:, None] - self.outline, axis=-1).max())

    @property
    def outline(self) -> Reals:
        return np.array(self.vertices)


Shape = Rectangle | Circle | Polygon


def centred_polygon(vertices: Reals) -> tuple[Polygon, Reals]:
    """The polygon about its centroid, and that centroid. Any way to list one outline gives one result."""
    origin = vertices.min(axis=0)  # survey coordinates would swamp the digits that matter
    plan = shapely.orient_polygons(shapely.Polygon(vertices - origin).simplify(0).normalize())
    centroid = np.array(plan.centroid.coords[0])
    digits = 8 - math.ceil(math.log10(plan.length))
    outline = np.round(np.array(plan.exterior.coords[:-1]) - centroid, digits) + 0.0
    return Polygon(tuple((float(x), float(y)) for x, y in outline)), origin + centroid


def shape_to_data(shape: Shape) -> dict[str, Any]:
    return {"shape": type(shape).__name__.lower(), **asdict(shape)}


def shape_from_data(data: dict[str, Any]) -> Shape:
    match data:
        case {"shape": "rectangle", "length": length, "width": width}:
            return Rectangle(length, width)
        case {"shape": "circle", "radius": radius}:
            return Circle(radius)
    return Polygon(tuple((x, y) for x, y in data["vertices"]))
