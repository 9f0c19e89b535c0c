"""Time and memory of square footings on a grid, at 50 frequencies. Each size runs in a process of its own."""

import math
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import xarray as xr
from impedance import SOIL
from timing import cpu_seconds, peak_megabytes, yardstick

import ssi_models

WIDTH, SPACING = 3.0, 6.0
HZ = np.linspace(0.4, 20, 50)


def measure(count: int) -> tuple[float, float, float]:
    """Seconds, megabytes and the largest error."""
    side = math.ceil(math.sqrt(count))
    footings = [
        {"shape": "rectangle", "length": WIDTH, "width": WIDTH, "centre": SPACING * np.array(divmod(index, side))}
        for index in range(count)
    ]
    ssi_models.impedance(soil=SOIL, foundations=footings[:2], frequencies={"hz": [1]})  # loads the compiled code
    results: list[xr.Dataset] = []
    seconds = cpu_seconds(
        lambda: results.append(ssi_models.impedance(soil=SOIL, foundations=footings, frequencies={"hz": HZ}))
    )
    return seconds, peak_megabytes(), float(results[0]["error"].max())


def main() -> None:
    unit = yardstick()
    print(f"Yardstick: {1e3 * unit:.0f} ms\n")
    print("| footings | seconds | yardsticks a frequency | largest error | peak memory, MB |")
    print("| --- | --- | --- | --- | --- |")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for count in (2, 4, 9, 25):
            seconds, megabytes, error = pool.submit(measure, count).result()
            print(f"| {count} | {seconds:.1f} | {seconds / len(HZ) / unit:.2f} | {error:.2%} | {megabytes:.0f} |")


if __name__ == "__main__":
    main()
