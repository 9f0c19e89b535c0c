"""The cost of an impedance at 200 frequencies, Green's table included, against the yardstick."""

from typing import Any

import numpy as np
import xarray as xr
from timing import cpu_seconds, peak_megabytes, yardstick

import ssi_models

SOIL: dict[str, Any] = {
    "layers": [
        {"thickness": 4, "vs": 150, "poisson": 0.35, "density": 1800, "damping": 0.04},
        {"thickness": 8, "vs": 250, "poisson": 0.40, "density": 1900, "damping": 0.03},
        {"vs": 500, "poisson": 0.30, "density": 2100, "damping": 0.01},
    ]
}
FOOTINGS: dict[str, dict[str, Any]] = {
    "12 × 6 m raft": {"shape": "rectangle", "length": 12, "width": 6},
    "circle, radius 5 m": {"shape": "circle", "radius": 5},
    "L-shaped raft": {"shape": "polygon", "vertices": [[0, 0], [10, 0], [10, 4], [4, 4], [4, 8], [0, 8]]},
}
HZ = np.linspace(0.1, 20, 200)


def measure(footing: dict[str, Any]) -> tuple[float, float]:
    """Seconds and the largest error. A tiny problem first loads the compiled code, and shares nothing else."""
    tiny = {"shape": "polygon", "vertices": [[0, 0], [1, 0], [0, 1]]} if "vertices" in footing else footing
    ssi_models.impedance(soil=SOIL, foundations=[tiny], frequencies={"hz": [1]}, accuracy=0.1)
    results: list[xr.Dataset] = []
    seconds = cpu_seconds(
        lambda: results.append(ssi_models.impedance(soil=SOIL, foundations=[footing], frequencies={"hz": HZ}))
    )
    return seconds, float(results[0]["error"].max())


def main() -> None:
    unit = yardstick()
    print(f"Yardstick: {1e3 * unit:.0f} ms\n")
    print("| footing | ms a frequency | of the yardstick | largest error | peak memory so far, MB |")
    print("| --- | --- | --- | --- | --- |")
    for name, footing in FOOTINGS.items():
        seconds, error = measure(footing)
        each = seconds / len(HZ)
        print(f"| {name} | {1e3 * each:.1f} | 1/{unit / each:.1f} | {error:.2%} | {peak_megabytes():.0f} |")


if __name__ == "__main__":
    main()
