"""The report of `model: strip`."""

from ssi_models._report.accuracy import accuracy_section
from ssi_models._report.sections import Section, Table
from ssi_models._report.style import drawn_cases
from ssi_models._strip.study.schema import StripCase
from ssi_models._study.results import TablesOf
from ssi_models._study.study import Study

_MODEL = (
    "The strip is rigid and endless, and the soil is uniform and undamped. Forces are for each metre. Motions are "
    "those of the centre of the base, with the strip's mass if it has one; z is down."
)
_LOADS = "A strip has no static stiffness in translation: under a lasting force it moves on like log t."
_RECORDS = (
    "Each record is the acceleration of the incident wave, so the free surface moves about twice as much. "
    "For a Rayleigh wave it is the surface's vertical acceleration."
)
_ERROR = "The error is the distance from a solution with a coarser mesh and, in time, twice the internal step."


def sections(study: Study[StripCase], tables_of: TablesOf) -> list[Section]:
    strips, loads, records = [], [], []
    for index in drawn_cases(study):
        case, label, tables = study.cases[index], study.label(index), tables_of(index)
        soil, strip = case.soil.profile.top, case.strip
        values = (strip.width, strip.embedment, strip.mass, soil.vs, soil.poisson, soil.density)
        strips.append([label or "the study", case.contact, *(f"{value:.4g}" for value in values)])
        for block in case.loads:
            peaks = abs(tables["history"]["value"].sel(load=block.label)).max("time_s").to_numpy()
            loads.append([", ".join(filter(None, [block.label, label])), block.shape, *(f"{v:.4g}" for v in peaks)])
        for motion, (place, wave) in ((motion, each) for motion in case.motions for each in enumerate(case.waves)):
            *row, _ = tables["summary"].sel(record=motion.name).isel(incidence=place).data_vars.values()
            run = ", ".join(filter(None, [wave.label, motion.name, label]))
            records.append([run, motion.account, *(f"{float(value):.3g}" for value in row)])
    header = ["Case", "Contact", "Width (m)", "Embedment (m)", "Mass (kg/m)", "vs (m/s)", "ν", "Density (kg/m³)"]
    found = [Section("Strip and soil", [_MODEL], ["section"], [Table("Inputs", header, strips)])]
    if loads:
        header = ["Load", "Shape", "ux (m)", "uz (m)", "ry (rad)"]
        found.append(Section("Loads", [_LOADS], ["history"], [Table("Peaks", header, loads)]))
    if study.cases[0].scale:
        found.append(Section("Harmonic motion", figures=["compliance", "motion"]))
    if records:
        header = ["Run", "From", "Free x (m/s²)", "Free z (m/s²)", "ux (m/s²)", "uz (m/s²)", "ry (rad/s²)"]
        found.append(Section("Records", [_RECORDS], ["shaking"], [Table("Peak accelerations", header, records)]))
    estimated = [name for name, table in tables_of(0).items() if "error" in table]
    return [*found, accuracy_section(study, tables_of, estimated, _ERROR)]
