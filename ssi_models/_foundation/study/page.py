"""The report of `model: foundation`."""

from ssi_models._foundation.charts import chart_stiffness
from ssi_models._foundation.kinematics import DOFS
from ssi_models._foundation.study.figures import NAMES, UNITS
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._report.accuracy import accuracy_section
from ssi_models._report.sections import Section, Table
from ssi_models._report.site import site_paragraphs, site_tables
from ssi_models._report.style import drawn_cases, prefixed
from ssi_models._study.results import Tables, TablesOf
from ssi_models._study.study import Study

_IMPEDANCE = (
    "The impedance K is the force on the rigid, massless footing for a unit harmonic motion at the centroid of "
    "its base. Its real part is the spring; its imaginary part, divided by ω, is the dashpot. A spring can be "
    "negative where the soil's inertia outweighs its stiffness. The tables hold all terms."
)
_CHARTS = (
    "The chart formulas are Pais and Kausel's for rectangles and the closed forms of a smooth disc for circles; a "
    "polygon counts as the rectangle of the same area and proportions. They know only a uniform half-space, so "
    "they take the top layer's Poisson's ratio and the mean density and travel-time mean vs down to a depth of "
    "√area/2. They cannot see what lies deeper, and on a layered site the difference is theirs."
)
_ERROR = (
    "The error is the largest |ΔKij|/√(Si·Sj) of all terms, where Si is the larger of |Kii| at that frequency and "
    "at zero. It is estimated from the change between two levels of refinement, and errs on the high side."
)


def sections(study: Study[FoundationCase], tables_of: TablesOf) -> list[Section]:
    drawn = drawn_cases(study)
    soils, labels = [study.cases[case].soil for case in drawn], [study.label(case) for case in drawn]
    statics = [_static_table(study.cases[case], study.label(case), tables_of(case)) for case in drawn]
    return [
        Section("Site and footing", site_paragraphs(soils), ["site"], site_tables(soils, labels)),
        Section("Stiffness and damping", [_IMPEDANCE], ["stiffness", "damping"]),
        Section("Normalised", figures=["normalised_stiffness", "normalised_damping"]),
        Section("Static stiffness", [_CHARTS], tables=statics),
        accuracy_section(study, tables_of, "impedance", _ERROR),
    ]


def _static_table(case: FoundationCase, label: str, tables: Tables) -> Table:
    profile, plan = case.soil.profile, case.foundations[0].plan
    modulus = profile.mean_modulus(plan.area**0.5 / 2)
    chart = chart_stiffness(plan, modulus, profile.top.poisson)
    ours = tables["static"]["impedance"].to_numpy().real.diagonal()
    rows = []
    for i, (name, dof) in enumerate(zip(NAMES, DOFS, strict=True)):
        divisor, unit = prefixed(ours[i], UNITS[2 * (i > 2)])
        numbers = [f"{value / divisor:#.4g}".rstrip(".") for value in (ours[i], chart[i])]
        rows.append([f"{name} ({dof})", unit, *numbers, f"{chart[i] / ours[i] - 1:+.1%}"])
    caption = (
        f"{label or 'Static stiffness'}: {case.contact}, B {case.half_width:.4g} m, chart's G {modulus / 1e6:.4g} MPa"
    )
    return Table(caption, ["Motion", "Unit", "Computed", "Chart", "Chart is off by"], rows)
