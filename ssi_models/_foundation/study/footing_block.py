"""One entry of `foundations`."""

import math
from typing import Any, Literal

import numpy as np
import shapely
from pydantic import PrivateAttr, field_validator, model_validator

from ssi_models._foundation.layout import Footing
from ssi_models._foundation.shapes import Circle, Rectangle, Shape, centred_polygon
from ssi_models._study.fields import Block, Label, NonNegative, Pair, Positive, Problem, key

_SIZES = {"rectangle": ("length", "width"), "circle": ("radius",), "polygon": ("vertices",)}
_MOST_VERTICES = 400
_MOST_SLENDER = 1000
_DEEPEST, _SHALLOWEST = 40, 1e-5  # in half-widths; less changes nothing that the solver can see


class FootingBlock(Block):
    """A rigid, massless footing. Its degrees of freedom are at the centroid of its base."""

    shape: Literal["rectangle", "circle", "polygon"] = key("The plan.")
    length: Positive | None = key("A rectangle's side along x.", None, "m")
    width: Positive | None = key("A rectangle's side along y.", None, "m")
    radius: Positive | None = key("A circle's radius.", None, "m")
    vertices: list[Pair] | None = key(
        "A polygon's corners, [[x, y], …], in order either way round.",
        None,
        "m",
        min_length=3,
        max_length=_MOST_VERTICES,
    )
    centre: Pair | None = key("Where the centroid lies: by default [0, 0], or where the vertices put it.", None, "m")
    embedment: NonNegative = key("The depth of its base.", 0.0, "m")
    walls: Literal["bonded", "free"] = key("`free` walls do not touch the soil.", "bonded")
    free_depth: NonNegative = key("Bonded walls are free of the soil down to this depth.", 0.0, "m")
    name: Label | None = key("A label; by default F1, F2, …", None)

    synonyms = {"diameter": "radius", "type": "shape", "points": "vertices", "breadth": "width", "depth": "embedment"}

    _plan: Shape = PrivateAttr()
    _position: tuple[float, float] = PrivateAttr()

    @property
    def plan(self) -> Shape:
        return self._plan

    @property
    def position(self) -> tuple[float, float]:
        return self._position

    @property
    def footing(self) -> Footing:
        least = _SHALLOWEST * self.plan.half_width
        depth = self.embedment * (self.embedment > least)
        is_free = self.walls == "free" or self.free_depth > depth - least
        return Footing(
            self.plan, self.position, depth, depth if is_free else self.free_depth * (self.free_depth > least)
        )

    @field_validator("centre", mode="before")
    @classmethod
    def _swept_coordinate(cls, value: Any) -> Any:
        """Sweeping centre.0 of a footing without a centre gives just that coordinate."""
        if isinstance(value, dict) and value.keys() <= {"0", "1"}:
            return [value.get("0", 0), value.get("1", 0)]
        return value

    @model_validator(mode="after")
    def _resolve(self) -> "FootingBlock":
        wanted = _SIZES[self.shape]
        for name in (name for names in _SIZES.values() for name in names):
            if (getattr(self, name) is not None) != (name in wanted):
                fault = "this key is missing" if name in wanted else "this key is for another shape"
                raise Problem(f"{fault}. A {self.shape} takes {' and '.join(wanted)}.", name)
        if self.free_depth > self.embedment:
            raise Problem("this lies below the base. Give at most `embedment`, or `walls: free`.", "free_depth")
        x, y = 0.0, 0.0
        if self.vertices:
            self._plan, (x, y) = centred_polygon(_simple(np.array(self.vertices)))
        elif self.radius:
            self._plan = Circle(self.radius)
        else:
            assert self.length and self.width
            self._plan = Rectangle(self.length, self.width)
        if self._plan.diameter**2 > _MOST_SLENDER * self._plan.area:
            raise Problem(f"the footing is over {_MOST_SLENDER} times as long as wide. Check its sizes.", wanted[0])
        if self.embedment > _DEEPEST * self._plan.half_width:
            raise Problem(
                f"this is a pile: a footing may be {_DEEPEST // 2} widths deep. Check its sizes.", "embedment"
            )
        x, y = self.centre or (x, y)
        self._position = (float(x), float(y))
        return self


def _simple(vertices: Any) -> Any:
    plan = shapely.Polygon(vertices - vertices.min(axis=0)) if len(np.unique(vertices, axis=0)) > 2 else None
    if plan is None or math.sqrt(plan.convex_hull.area) <= 1e-6 * plan.length:
        raise Problem("the corners lie on one line. Give an outline with an area.", "vertices")
    if not plan.is_valid:
        raise Problem("the outline crosses or touches itself. List the corners in order around the edge.", "vertices")
    return vertices
