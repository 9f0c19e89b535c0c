"""The paper's impulses on a strip, for all three degrees of freedom."""

from functools import partial

import xarray as xr
from timing import cpu_seconds, peak_megabytes, yardstick

import ssi_models

STEP = 1.6e-5


def impulses(embedment: float, steps: int) -> xr.Dataset:
    return ssi_models.strip(
        soil={"youngs_modulus": 1.24002e11, "poisson": 1 / 3, "density": 5343.4},
        strip={"width": 1.524, "embedment": embedment},
        contact="relaxed",
        time={"step": STEP, "duration": steps * STEP},
        loads=[{"dof": dof, "amplitude": 1, "shape": "impulse"} for dof in ("ux", "uz", "ry")],
    )


def main() -> None:
    unit = yardstick()
    impulses(0, 2)
    print("| strip | steps | seconds | yardsticks | largest error | peak memory, MB |\n" + "| --- " * 6 + "|")
    for name, embedment in (("surface", 0), ("embedded", 0.381)):
        for steps in (600, 6000):
            seconds = cpu_seconds(partial(impulses, embedment, steps))
            error = float(impulses(embedment, steps)["history_error"].max())
            print(f"| {name} | {steps} | {seconds:.2f} | {seconds / unit:.0f} | {error:.2%} | {peak_megabytes():.0f} |")


if __name__ == "__main__":
    main()
