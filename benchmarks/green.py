"""The raft's Green's table beside PyGRT's and pyprop8's, which serve seismology and know nothing of footings.

Both work at a slightly complex frequency, and PyGRT with another law of damping, so each program's error is
measured against its own finest setting.
"""

import resource
import sys
import tempfile
import warnings
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

import numpy as np
import obspy
import pygrt
from impedance import HZ, SOIL
from timing import cpu_seconds

import ssi_models
from ssi_models._numerics.arrays import Complexes

DISTANCES = np.linspace(0.25, 14, 56)
# Their lengths are km, so one of our metres is a km here, and one of our seconds a thousand.
LAYERS = [
    [
        each.get("thickness", 0),
        each["vs"] * (1 + 1 / (1 - 2 * each["poisson"])) ** 0.5 / 1e3,
        each["vs"] / 1e3,
        each["density"] / 1e3,
        0.5 / each["damping"],
    ]
    for each in SOIL["layers"]
]


def by_pygrt(length: float, reach: float) -> tuple[float, Complexes]:
    """CPU seconds, and spectra [distance, component, frequency]. The arguments set its wavenumbers' step and end."""
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder, "site"), [[*each, each[-1]] for each in LAYERS])
        model, before = (
            pygrt.PyModel1D(grn=Path(folder, "out"), modelpath=path),
            resource.getrusage(resource.RUSAGE_CHILDREN),
        )
        options = {"Length": length, "k0": reach, "use_kmax_ref": True, "skipImagComps": True, "keepAllFreq": True}
        model.greenfn(
            depsrc=0,
            deprcv=0,
            dists=DISTANCES,
            nt=2 * len(HZ),
            dt=500 / HZ[-1],
            gf_source=["VF", "HF"],
            nthreads=1,
            print_log=False,
            **options,
        )
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before.ru_utime
        stations = sorted(Path(folder, "out").glob("site_*"), key=lambda each: float(each.name.split("_")[-1]))
        return seconds, np.fft.rfft([[trace.data for trace in obspy.read(each / "*.sac")] for each in stations])[
            ..., 1:-1
        ]


def pyprop8_seconds() -> float:
    """For one frequency, at its default number of wavenumbers."""
    with redirect_stdout(sys.stderr):  # it greets on import
        import pyprop8

    model = pyprop8.LayeredStructureModel([[each[0] or np.inf, *each[1:4]] for each in LAYERS])
    source = pyprop8.PointSource(0, 0, 0.01, np.zeros((3, 3)), np.ones((3, 1)), 0)
    receivers = pyprop8.ListOfReceivers(DISTANCES, 0 * DISTANCES, depth=0)
    return cpu_seconds(lambda: pyprop8.compute_spectra(model, source, receivers, [0.06 - 1e-3j], show_progress=False))


def main() -> None:
    warnings.filterwarnings("ignore", module="obspy")
    ours = partial(ssi_models.green, soil=SOIL, frequencies={"hz": HZ})
    ours(distances=[1])
    seconds = cpu_seconds(lambda: ours(distances=DISTANCES))
    print("| program | seconds | over ours | error |\n| --- | --- | --- | --- |")
    print(f"| ours | {seconds:.2f} | 1 | {float(ours(distances=DISTANCES)['error'].max()):.0e} |")
    truth = by_pygrt(240, 0.3)[1]
    for length in (30, 60, 120):
        theirs, spectra = by_pygrt(length, 0.15)
        error = np.abs(spectra - truth).max(axis=1) / np.abs(truth).max(axis=1)
        errors = f"{error.max():.0e}; median {np.median(error):.0e}"
        print(f"| PyGRT {pygrt.__version__}, Length {length} | {theirs:.1f} | {theirs / seconds:.0f} | {errors} |")
    theirs = len(HZ) * pyprop8_seconds()
    print(f"| pyprop8, one frequency times {len(HZ)} | {theirs:.0f} | {theirs / seconds:.0f} | not converged |")


if __name__ == "__main__":
    main()
