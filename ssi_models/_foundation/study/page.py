"""The report of `model: foundation`."""

import numpy as np

from ssi_models._foundation.charts import chart_stiffness
from ssi_models._foundation.kinematics import DOFS
from ssi_models._foundation.study.figures import NAMES, UNITS
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._foundation.study.wave_figures import nearest_pair
from ssi_models._report.accuracy import accuracy_section
from ssi_models._report.sections import Section, Table
from ssi_models._report.site import site_paragraphs, site_tables
from ssi_models._report.style import drawn_cases, prefixed, spread
from ssi_models._study.results import Tables, TablesOf
from ssi_models._study.study import Study

_MOST_FREQUENCIES = 4
_IMPEDANCE = (
    "The impedance K is the force on the rigid, massless footing for a unit harmonic motion at the centroid of "
    "its base. Its real part is the spring; its imaginary part, divided by ω, is the dashpot. A spring can be "
    "negative where the soil's inertia outweighs its stiffness. The files hold all terms and frequencies."
)
_GROUP = "This page shows the first footing's stiffness while the others are held still."
_CHARTS = (
    "The chart formulas are Pais and Kausel's for rectangles and the closed forms of a smooth disc for circles. A "
    "polygon counts as the rectangle of the same area and proportions, unless it lies askew to the axes. They know "
    "only a lone footing on a uniform half-space, so they take the top layer's Poisson's ratio and the mean density "
    "and travel-time mean vs down to √area/2. They cannot see what lies deeper."
)
_MOTION = (
    "The input motion is how the massless footings move under each wave. It differs from the free field because a "
    "rigid base averages the passing wave, and so also rocks and twists."
)
_INTERACTION = (
    "The coupled factors come from solving all footings together. Dobry and Gazetas's come from a cylindrical wave, "
    "and were made for piles: they know nothing of the layers or of the footing that is moved."
)
_ERROR = (
    "An impedance's error is the largest |ΔKij|/√(Si·Sj) of all terms, where Si is the larger of |Kii| at that "
    "frequency and at zero. It is estimated from the change between levels of refinement, and errs on the high side."
)


def sections(study: Study[FoundationCase], tables_of: TablesOf) -> list[Section]:
    first = study.cases[0]
    drawn = [(study.cases[case], study.label(case), tables_of(case)) for case in drawn_cases(study)]
    soils, labels = [case.soil for case, _, _ in drawn], [label for _, label, _ in drawn]
    site = "Site and footing" + "s" * first.is_group
    found = [Section(site, site_paragraphs(soils), ["site"], site_tables(soils, labels))]
    if first.waves:
        found.append(Section("Waves and input motion", [_MOTION], ["free_field", "dispersion", "motion"]))
    if first.is_group:
        found.append(Section("Interaction", [_INTERACTION], ["interaction"], [_interaction_table(drawn)]))
    springs = [_spring_table(*each) for each in drawn if each[0].scale.hz[-1]]
    return [
        *found,
        Section("Stiffness and damping", [_IMPEDANCE] + [_GROUP] * first.is_group, ["stiffness", "damping"], springs),
        Section("Normalised", figures=["normalised_stiffness", "normalised_damping"]),
        Section("Static stiffness", [_CHARTS], tables=[_static_table(*each) for each in drawn]),
        accuracy_section(study, tables_of, ["impedance"] + ["transfer"] * bool(first.waves), _ERROR),
    ]


def _spring_table(case: FoundationCase, label: str, tables: Tables) -> Table:
    hz, impedance = np.array(case.scale.hz), tables["impedance"]["impedance"].to_numpy()
    shown = spread(np.flatnonzero(hz), _MOST_FREQUENCIES)
    rows = []
    for i, (name, dof) in enumerate(zip(NAMES, DOFS, strict=True)):
        term, rows_unit = impedance[shown, i, i], UNITS[2 * (i > 2)]
        row = [f"{name} ({dof})"]
        for values, unit in (
            (term.real, rows_unit),
            (term.imag / (2 * np.pi * hz[shown]), rows_unit.replace("/", "·s/")),
        ):
            divisor, unit = prefixed(np.abs(values).max(), unit)
            row += [unit, *(_digits(value / divisor) for value in values)]
        rows.append(row)
    at = [f"{hz[index]:.3g} Hz" for index in shown]
    return Table(label or "Springs and dashpots", ["Motion", "Spring", *at, "Dashpot", *at], rows)


def _static_table(case: FoundationCase, label: str, tables: Tables) -> Table:
    profile, plan = case.soil.profile, case.foundations[0].plan
    modulus = profile.mean_modulus(plan.area**0.5 / 2)
    chart = chart_stiffness(plan, modulus, profile.top.poisson)
    ours = tables["static"]["impedance"].to_numpy().real.diagonal()
    rows = []
    for i, (name, dof) in enumerate(zip(NAMES, DOFS, strict=True)):
        divisor, unit = prefixed(ours[i], UNITS[2 * (i > 2)])
        beside = ["–", "–"] if chart is None else [_digits(chart[i] / divisor), f"{chart[i] / ours[i] - 1:+.1%}"]
        rows.append([f"{name} ({dof})", unit, _digits(ours[i] / divisor), *beside])
    divisor, unit = prefixed(modulus, "Pa")
    facts = f"{case.contact}, B {case.half_width:.4g} m, chart's G {modulus / divisor:.4g} {unit}"
    return Table(
        f"{label or 'Static stiffness'}: {facts}", ["Motion", "Unit", "Computed", "Chart", "Chart is off by"], rows
    )


def _interaction_table(drawn: list[tuple[FoundationCase, str, Tables]]) -> Table:
    rows = []
    for case, label, tables in drawn:
        factor = nearest_pair(case, tables["interaction"])
        for dof in DOFS[:3]:
            coupled, estimate = factor.sel(dof=dof).to_numpy().T
            pair = f"{factor['source'].item()} to {factor['receiver'].item()}"
            numbers = [f"{abs(value):.3f}" for value in (coupled[0], estimate[0], np.abs(estimate - coupled).max())]
            rows.append([label or "the study", pair, dof, f"{case.scale.hz[0]:.3g}", *numbers])
    header = ["Case", "Footings", "Motion", "At (Hz)", "Coupled", "Dobry–Gazetas", "Largest difference, any frequency"]
    return Table("The size of the interaction factors", header, rows)


def _digits(value: float) -> str:
    return f"{value:#.4g}".rstrip(".")
