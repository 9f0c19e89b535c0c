"""The report of `model: sh_wall`."""

from ssi_models._report.sections import Section, Table
from ssi_models._report.style import drawn_cases
from ssi_models._sh_wall.study.schema import WallCase
from ssi_models._study.results import TablesOf, percent
from ssi_models._study.study import Study

_MODEL = (
    "The wall, the core and the ground move only along the wall, out of the page. The incident wave has unit "
    "amplitude, so the free surface moves by 2. Nothing is damped: the wall loses energy only by radiating it."
)
_MOTION = (
    "The foundation stands still at the wall's fixed-base frequencies. The envelope is the most that it could move "
    "under any wall; the backbone curve is its motion with no wall and a core as dense as the soil."
)
_ACCURACY = "The series is summed until its terms are below 10⁻¹². Of a large sweep the figures show a few values."
_RATIOS = {"wall_mass": "MB/MS", "core_mass": "Core's mass/MS", "epsilon": "ε", "radius_ratio": "ā/a"} | {
    "impedance_ratio": "κ",
    "density_ratio": "ρf/ρ",
}
_PEAKS = ["Ground (m/s²)", "Foundation (m/s²)", "Top (m/s²)", "Top less base (m)", "Base shear (N/m)"]


def sections(study: Study[WallCase], tables_of: TablesOf) -> list[Section]:
    ratios, peaks = [], []
    for index in drawn_cases(study):
        case, label = study.cases[index], study.label(index)
        spans = [
            dict.fromkeys(f"{v:.4g}" for v in (case.ratios()[name].min(), case.ratios()[name].max()))
            for name in _RATIOS
        ]
        ratios.append([label or "the study", *(" to ".join(span) for span in spans)])
        for motion in case.motions:
            *values, error = (float(v) for v in tables_of(index)["summary"].sel(record=motion.name).data_vars.values())
            run = ", ".join(filter(None, [motion.name, label]))
            peaks.append([run, motion.account, *(f"{value:.3g}" for value in values), percent(error)])
    found = [
        Section(
            "Wall and waves",
            [_MODEL, _ACCURACY],
            ["field", "surface"],
            [Table("Ratios", ["Case", *_RATIOS.values()], ratios)],
        ),
        Section("Motion", [_MOTION], ["foundation", "relative"]),
        Section("Base shear", figures=["base_shear_force", "base_shear"]),
    ]
    if peaks:
        found.append(Section("Records", [], ["history"], [Table("Peaks", ["Run", "From", *_PEAKS, "Error"], peaks)]))
    return found
