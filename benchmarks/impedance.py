"""The cost of an impedance at 200 frequencies, Green's table included, against the yardstick."""

import sys
from typing import Any

import numpy as np
import xarray as xr
from timing import cpu_seconds, peak_megabytes, table, yardstick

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


def forget() -> None:
    """Empty the caches that the solvers keep in memory."""
    for name, module in list(sys.modules.items()):
        for member in vars(module).values() if name.startswith(("ssi_models._green", "ssi_models._foundation")) else ():
            if hasattr(member, "cache_clear"):
                member.cache_clear()


def measure(footing: dict[str, Any]) -> tuple[float, float, float]:
    """Seconds a frequency, that in yardsticks, and the largest error. The machine drifts, so the two take turns."""
    results: list[xr.Dataset] = []

    def solve() -> None:
        forget()
        results.append(ssi_models.impedance(soil=SOIL, foundations=[footing], frequencies={"hz": HZ}))

    solve()  # loads the compiled code
    seconds, units = np.array([(cpu_seconds(solve) / len(HZ), yardstick()) for _ in range(5)]).T
    return float(np.median(seconds)), float(np.median(seconds / units)), float(results[0]["error"].max())


def main() -> None:
    table("footing", "ms a frequency", "of the yardstick", "largest error", "peak memory so far, MB")
    for name, footing in FOOTINGS.items():
        seconds, share, error = measure(footing)
        print(f"| {name} | {1e3 * seconds:.1f} | 1/{1 / share:.0f} | {error:.2%} | {peak_megabytes():.0f} |")


if __name__ == "__main__":
    main()
