"""The raft's error against time, for ours and for the paper's recipe. The figure goes to the path given."""

import sys
import warnings
from functools import partial
from pathlib import Path

import numpy as np
from impedance import FOOTINGS, HZ, SOIL
from timing import cpu_seconds, yardstick

import ssi_models
from ssi_models._foundation.kinematics import relative_size, rigid_motion
from ssi_models._foundation.layout import Footing
from ssi_models._foundation.shapes import Rectangle
from ssi_models._foundation.uniform_mesh import cell_flexibility, uniform_cells
from ssi_models._green.table import GreenTable, green_table
from ssi_models._numerics.arrays import Complexes
from ssi_models._report.style import house_style, legend, line, panels, plain_logarithms, save
from ssi_models._soil.profile import Profile

CHECKED = [0, 99, 199]


def ours(accuracy: float, found: list[Complexes]) -> None:
    result = ssi_models.impedance(
        soil=SOIL, foundations=[FOOTINGS["12 × 6 m raft"]], frequencies={"hz": HZ}, accuracy=accuracy
    )
    found.append(result["impedance"].to_numpy()[CHECKED])


def papers(table: GreenTable, cells: int, found: list[Complexes]) -> None:
    """Equal cells, with its Green's functions for free."""
    mesh = uniform_cells(Footing(Rectangle(12, 6)), (cells, cells))
    rigid = rigid_motion(mesh.centroids).reshape(-1, 6)
    found.append(
        np.array([rigid.T @ np.linalg.solve(cell_flexibility([mesh], table, row), rigid) for row in (1, 2, 3)])
    )


def main() -> None:
    warnings.simplefilter("ignore", ssi_models.StudyWarning)
    unit, found = yardstick(), list[Complexes]()
    table = green_table(
        Profile.from_data([{"thickness": None} | each for each in SOIL["layers"]]), 2 * np.pi * HZ[CHECKED], [(0, 14)]
    )
    papers(table, 2, found)
    ours(1e-4, found)
    truth = found[-1]
    runs = {
        "ours, accuracy 0.5%, 0.1% and 0.04%": [(partial(ours, each, found), len(HZ)) for each in (5e-3, 1e-3, 4e-4)],
        "the paper's cells, 5 to 30 a side": [
            (partial(papers, table, each, found), len(CHECKED)) for each in (5, 10, 20, 30)
        ],
    }
    with house_style():
        figure, (axes,) = panels(1, 1, 3.2)
        for index, (label, works) in enumerate(runs.items()):
            points = [
                (cpu_seconds(work) / count / unit, 100 * relative_size(found[-1] - truth, truth, truth[0]).max())
                for work, count in works
            ]
            axes.loglog(*np.array(points).T, label=label, **line(index, len(points)))
        axes.set(xlabel="CPU time a frequency, in yardsticks", ylabel="Distance from our finest solution (%)")
        plain_logarithms(axes.xaxis)
        plain_logarithms(axes.yaxis)
        legend(figure, axes)
        save(figure, Path(sys.argv[1]), "png")


if __name__ == "__main__":
    main()
