"""100,000 points of the wall, as different kinds of sweep."""

from functools import partial
from typing import Any

import numpy as np
from timing import cpu_seconds, yardstick

import ssi_models

STUDY: dict[str, Any] = {
    "wall": {"mass_ratio": 2, "epsilon": 2},
    "foundation": {"mass_ratio": 1},
    "ring": {"radius_ratio": 1.5, "impedance_ratio": 2},
}
SWEEPS: dict[str, dict[str, Any]] = {
    "100,000 frequencies": {"frequencies": {"a0": np.linspace(0, 50, 100_000)}},
    "100,000 walls and rings": {
        "frequencies": {"a0": [2]},
        "sweep": {
            "wall.epsilon": np.linspace(0, 4, 100),
            "ring.radius_ratio": np.linspace(1, 5, 100),
            "ring.impedance_ratio": np.geomspace(0.1, 10, 10),
        },
    },
    "1,000 frequencies to a0 = 5 at 100 points of the surface": {
        "frequencies": {"a0": np.linspace(0, 5, 1000)},
        "surface": np.linspace(-5, 5, 100),
    },
}


def main() -> None:
    unit = yardstick()
    print("| sweep | seconds | yardsticks |\n| --- | --- | --- |")
    for name, keys in SWEEPS.items():
        seconds = cpu_seconds(partial(ssi_models.sh_wall, **STUDY, **keys), 3)
        print(f"| {name} | {seconds:.2f} | {seconds / unit:.1f} |")


if __name__ == "__main__":
    main()
