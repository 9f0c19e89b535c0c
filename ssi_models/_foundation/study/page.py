"""The report of `model: foundation`."""

import numpy as np

from ssi_models._foundation.charts import chart_stiffness, embedment_factors
from ssi_models._foundation.kinematics import DOFS, NAMES
from ssi_models._foundation.study.building import page as building
from ssi_models._foundation.study.figures import UNITS
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._foundation.study.tables import site_of
from ssi_models._foundation.study.wave_figures import nearest_pair
from ssi_models._report.accuracy import accuracy_section
from ssi_models._report.sections import Section, Table, digits
from ssi_models._report.site import site_paragraphs, site_tables
from ssi_models._report.style import drawn_cases, prefixed, spread
from ssi_models._study.results import Tables, TablesOf, percent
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
_PITS = (
    "For an embedded footing the chart is Pais and Kausel's embedment factor times that surface value, with the "
    "mean soil down to √area/2 under the base. The factor assumes bonded walls, so a free wall gets none."
)
_SOFTENING = (
    "All other results are for the softened profile, which has the geometric mean of the records' strains. Only the "
    "passing wave softens it here: the structure's own weight and motion do not. a0 and G refer to the "
    "small-strain soil."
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
    found = [building.opening(drawn)] if first.structure else []
    found.append(Section(site, site_paragraphs(soils), ["site"], site_tables(soils, labels)))
    if first.equivalent_linear:
        found.append(Section("Strain-compatible soil", [_SOFTENING], ["softening"], [_softening_table(drawn)]))
    if first.structure:
        found.append(building.response(drawn))
    if first.structure or first.springs:
        found.append(building.springs(drawn))
    if first.receivers:
        found.append(Section("Ground vibration", figures=["map", "receivers"]))
    if first.waves:
        found.append(Section("Waves and input motion", [_MOTION], ["free_field", "dispersion", "kinematic", "motion"]))
    if first.is_group:
        found.append(Section("Interaction", [_INTERACTION], ["interaction"], [_interaction_table(drawn)]))
    springs = [_spring_table(*each) for each in drawn if each[0].scale.hz[-1]]
    return [
        *found,
        Section("Stiffness and damping", [_IMPEDANCE] + [_GROUP] * first.is_group, ["stiffness", "damping"], springs),
        Section("Normalised", figures=["normalised_stiffness", "normalised_damping"]),
        Section(
            "Static stiffness",
            [_CHARTS] + [_PITS] * any(case.site_plan.is_embedded for case, _, _ in drawn),
            tables=[_static_table(*each) for each in drawn],
        ),
        accuracy_section(
            study,
            tables_of,
            [name for name in ("impedance", "motion", "ground", "summary") if name in drawn[0][2]],
            _ERROR,
        ),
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
            row += [unit, *(digits(value / divisor) for value in values)]
        rows.append(row)
    at = [f"{hz[index]:.3g} Hz" for index in shown]
    return Table(label or "Springs and dashpots", ["Motion", "Spring", *at, "Dashpot", *at], rows)


def _static_table(case: FoundationCase, label: str, tables: Tables) -> Table:
    profile, footing = site_of(case, tables), case.site_plan.footings[0]
    modulus = profile.mean_soil(footing.embedment + footing.shape.area**0.5 / 2).shear_modulus
    chart = chart_stiffness(footing.shape, modulus, profile.top.poisson)
    factors = embedment_factors(footing.shape, footing.embedment * (footing.free_depth == 0))
    ours = tables["static"]["impedance"].to_numpy().real.diagonal()
    rows = []
    for i, (name, dof) in enumerate(zip(NAMES, DOFS, strict=True)):
        divisor, unit = prefixed(ours[i], UNITS[2 * (i > 2)])
        beside = (
            ["–", "–"]
            if chart is None
            else [digits(chart[i] * factors[i] / divisor), f"{chart[i] * factors[i] / ours[i] - 1:+.1%}"]
        )
        rows.append(
            [f"{name} ({dof})", unit, digits(ours[i] / divisor), *beside]
            + [digits(factors[i], 3)] * bool(footing.embedment)
        )
    divisor, unit = prefixed(modulus, "Pa")
    facts = f"{case.contact}, B {case.half_width:.4g} m, chart's G {modulus / divisor:.4g} {unit}"
    header = ["Motion", "Unit", "Computed", "Chart", "Chart is off by"] + ["Its embedment factor"] * bool(
        footing.embedment
    )
    return Table(f"{label or 'Static stiffness'}: {facts}", header, rows)


def _softening_table(drawn: list[tuple[FoundationCase, str, Tables]]) -> Table:
    rows = []
    for case, label, tables in drawn:
        before, after, soil = case.soil.profile, site_of(case, tables), tables["soil"]
        values = (
            before.period or 0,
            after.period or 0,
            before.vs30,
            after.vs30,
            100 * float(soil["effective_strain"].max()),
        )
        rows.append(
            [label or "the study", *(digits(value, 3) for value in values), percent(float(soil["last_change"].max()))]
        )
    header = ["Case", "Site's period (s)", "softened", "Vs30 (m/s)", "softened", "Largest strain (%)", "Last change"]
    return Table("Before and after", header, rows)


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
