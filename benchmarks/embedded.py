"""A 20 × 12 m box in three layers, and how its cost grows with depth and frequency."""

import numpy as np
from impedance import SOIL
from timing import cpu_seconds, peak_megabytes, yardstick

import ssi_models

CASES = ((6, 10, 50, 0), (3, 10, 10, 0), (12, 10, 10, 0), (6, 5, 10, 0), (6, 20, 10, 0), (6, 30, 10, 0), (6, 10, 10, 2))


def row(depth: float, top: float, count: int, free: float, unit: float) -> str:
    box = {"shape": "rectangle", "length": 20, "width": 12, "embedment": depth, "free_depth": free}
    frequencies, errors = {"hz": np.linspace(0, top, count + 1)[1:]}, []

    def solve() -> None:
        result = ssi_models.impedance(soil=SOIL, foundations=[box], frequencies=frequencies, accuracy=0.01)
        errors.append(float(result["error"].max()))

    seconds = cpu_seconds(solve)
    cost = f"{seconds:.1f} | {seconds / count / unit:.2f} | {errors[0]:.2%} | {peak_megabytes():.0f}"
    return f"| {depth} | {free} | {count} to {top} Hz | {cost} |"


def main() -> None:
    unit = yardstick()
    row(1, 1, 1, 1, unit)
    print("| depth, m | free, m | frequencies | seconds | yardsticks each | largest error | peak so far, MB |")
    print("| --- " * 7 + "|")
    for case in CASES:
        print(row(*case, unit))


if __name__ == "__main__":
    main()
