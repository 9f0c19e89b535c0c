"""The raft's cost against the number of layers."""

from functools import partial

from impedance import FOOTINGS, HZ
from timing import cpu_seconds, table

import ssi_models


def solve(count: int) -> None:
    layers = [{"thickness": 30 / (count - 1), "vs": 150 + 250 * index / count} for index in range(count - 1)]
    soil = {"layers": [*layers, {"vs": 500}], "poisson": 0.35, "density": 1800, "damping": 0.03}
    ssi_models.impedance(soil=soil, foundations=[FOOTINGS["12 × 6 m raft"]], frequencies={"hz": HZ})


def main() -> None:
    solve(2)
    seconds = {count: cpu_seconds(partial(solve, count)) for count in (5, 50, 500)}
    table("layers", "seconds", "over that of 5")
    for count, own in seconds.items():
        print(f"| {count} | {own:.2f} | {own / seconds[5]:.1f} |")


if __name__ == "__main__":
    main()
