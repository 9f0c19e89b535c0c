"""Cells of uniform traction, each a few convex tiles, and the displacements that they cause."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.interpolate import CubicSpline
from scipy.sparse import csr_array

from ssi_models._foundation.tile_integrals import mean_displacements
from ssi_models._green.table import Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Numbers, Reals
from ssi_models._numerics.panels import Panels, gauss


@dataclass(frozen=True)
class Samples:
    """Points whose weighted sums are means over cells."""

    points: Reals
    cell: Indices
    weight: Reals

    @cached_property
    def mean(self) -> csr_array:
        """[cell, point]"""
        return csr_array((self.weight, (self.cell, np.arange(len(self.cell)))))


@dataclass(frozen=True)
class Cells:
    """Tiles are [tile, corner, xy], anticlockwise, longest side first. A triangle repeats a corner."""

    tiles: Reals
    owner: Indices

    @classmethod
    def from_regions(cls, regions: Numbers) -> "Cells":
        """One cell for each connected part of these shapely geometries."""
        parts = shapely.get_parts(shapely.get_parts(regions))
        area = shapely.area(parts)
        speck = 1e-12 * area.sum()
        tiles: list[Reals] = []
        owner: list[int] = []
        for index, part in enumerate(shapely.simplify(parts[area > 1e3 * speck], 1e-9 * area.sum() ** 0.5)):
            is_convex = part.convex_hull.area <= part.area + speck
            tiles += _fan(_corners(part)) if is_convex else _paired_triangles(part, speck)
            owner += [index] * (len(tiles) - len(owner))
        return cls(np.array(tiles), np.array(owner))

    @classmethod
    def joined(cls, meshes: list["Cells"]) -> "Cells":
        starts = np.cumsum([0] + [mesh.count for mesh in meshes])
        owners = [mesh.owner + start for mesh, start in zip(meshes, starts, strict=False)]
        return cls(np.concatenate([mesh.tiles for mesh in meshes]), np.concatenate(owners))

    def moved(self, offset: tuple[float, float]) -> "Cells":
        return Cells(self.tiles + offset, self.owner)

    @property
    def count(self) -> int:
        return int(self.owner[-1]) + 1

    @cached_property
    def areas(self) -> Reals:
        return np.bincount(self.owner, self.rule(1, 1)[1].ravel()).astype(float)

    @cached_property
    def centroids(self) -> Reals:
        samples = self.samples(2, 2)
        return samples.mean @ samples.points

    def samples(self, along: int, across: int) -> Samples:
        points, weights = self.rule(along, across)
        cell = np.repeat(self.owner, along * across)
        return Samples(points.reshape(-1, 2), cell, weights.ravel() / self.areas[cell])

    def flexibility(self, kernel: Kernel, at: Samples) -> Complexes:
        """The mean displacement over `at` for a unit force on each cell, [response, mean, load, cell]."""
        corners = np.concatenate([self.tiles.reshape(-1, 2), at.points])
        span = min(float(np.hypot(*np.ptp(corners, axis=0))), kernel.panels.edges[-1])
        scale, step, splines = _splines(kernel, span)
        return mean_displacements(
            (at.points, at.cell, at.weight),
            (self.tiles, self.owner, self.areas),
            self.rule(2, 2),
            self.rule(4, 3),
            (scale, step, splines),
        )

    def rule(self, along: int, across: int) -> tuple[Reals, Reals]:
        """Gauss points [tile, point, xy] and their areas [tile, point]."""
        (s, s_weights), (t, t_weights) = gauss(along), gauss(across)
        s, t = np.repeat(s, across)[:, None], np.tile(t, along)[:, None]
        s_sign, t_sign = np.array([-1, 1, 1, -1]), np.array([-1, -1, 1, 1])
        points = (1 + s * s_sign) * (1 + t * t_sign) / 4 @ self.tiles
        d_s, d_t = s_sign * (1 + t * t_sign) / 4 @ self.tiles, (1 + s * s_sign) * t_sign / 4 @ self.tiles
        jacobian = d_s[..., 0] * d_t[..., 1] - d_s[..., 1] * d_t[..., 0]
        return points, jacobian * np.outer(s_weights, t_weights).ravel()


def _corners(piece: shapely.Polygon) -> Reals:
    ring = piece.exterior
    return shapely.get_coordinates(ring)[:-1][:: 1 if ring.is_ccw else -1]


def _fan(corners: Reals) -> list[Reals]:
    """Quadrilaterals that fill a convex outline, and a triangle if a corner is left over."""
    return [_ordered(np.vstack([corners[:1], corners[i : i + 3]])) for i in range(1, len(corners) - 1, 2)]


def _paired_triangles(part: shapely.Polygon, speck: float) -> list[Reals]:
    """Triangles that fill any outline, joined two by two across their longest side where that is convex."""
    triangles = [_corners(piece) for piece in shapely.constrained_delaunay_triangles(part).geoms if piece.area > speck]
    waiting: dict[bytes, Reals] = {}
    tiles = []
    for triangle in triangles:
        longest = np.linalg.norm(np.roll(triangle, -1, axis=0) - triangle, axis=1).argmax()
        start, end, apex = np.roll(triangle, -longest, axis=0)
        partner = waiting.pop(end.tobytes() + start.tobytes(), None)
        if partner is None:
            waiting[start.tobytes() + end.tobytes()] = np.array([start, end, apex])
        else:  # the angles beside a longest side are acute, so the two make a convex quadrilateral
            tiles.append(np.array([start, partner[2], end, apex]))
    return [_ordered(corners) for corners in (*tiles, *waiting.values())]


def _ordered(corners: Reals) -> Reals:
    sides = np.linalg.norm(np.roll(corners, -1, axis=0) - corners, axis=1)
    if len(corners) == 4:
        return np.roll(corners, -int(sides.argmax()), axis=0)
    apex, first, second = np.roll(corners, 1 - int(sides.argmin()), axis=0)
    return np.array([apex, first, second, apex])


def _splines(kernel: Kernel, span: float) -> tuple[float, float, Complexes]:
    """Cubics in ln(1 + r/scale) for r·G and for its mean from 0 to r, [which, interval, power, component]."""
    scale = min(kernel.shortest_length, span)
    intervals = 200 + 120 * int(np.searchsorted(kernel.panels.edges, span))
    position = np.linspace(0, np.log1p(span / scale), intervals + 1)
    r = np.minimum(scale * np.expm1(position), span)
    values = kernel.times_distance(r)[:, 0].T
    rule = Panels(r, 4)
    pieces = (kernel.times_distance(rule.nodes)[:, 0] * rule.weights).reshape(4, -1, rule.order).sum(axis=-1)
    means = np.concatenate([values[:1], np.cumsum(pieces.T, axis=0) / r[1:, None]])
    cubics = [CubicSpline(position, table).c.transpose(1, 0, 2) for table in (values, means)]
    return float(scale), float(position[1]), np.ascontiguousarray(cubics)
