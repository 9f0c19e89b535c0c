"""The report of `model: macro_element`."""

import math

from ssi_models._macro_element.study.figures import run_label
from ssi_models._macro_element.study.schema import MacroCase
from ssi_models._report.sections import Section, Table
from ssi_models._report.style import drawn_cases, spread
from ssi_models._study.results import TablesOf, percent
from ssi_models._study.study import Study

_MOST_ROWS = 60
_MODEL = (
    "The soil's springs yield on a bearing strength surface, without hardening; the dashpots do not yield, and the "
    "weight adds no overturning moment. The centred flow rule's constants were fitted to one published example, so "
    "take settlements as estimates, and sweep the flow rule to see how much they depend on it."
)
_SYNTHETIC = "Synthetic motions are filtered noise. They stand for no real site or earthquake: do not design with them."
_ACCURACY = (
    "The step is halved until the displacements and forces change little. The error is the largest of any history, "
    "relative to its peak. The imbalance is the part of the energy that the sum of dashpots, soil and what remains "
    "does not account for."
)
_RESULTS = {
    "pga_m_s2": ("PGA (m/s²)", 1.0),
    "settlement_m": ("Settlement (mm)", 1e3),
    "residual_rotation_rad": ("Residual rotation (mrad)", 1e3),
    "residual_sliding_m": ("Residual sliding (mm)", 1e3),
    "peak_rotation_rad": ("Peak rotation (mrad)", 1e3),
    "peak_moment_n_m": ("Peak moment (MN·m)", 1e-6),
}
_ENERGIES = {
    "input_energy_j": ("Put in (kJ)", 1e-3),
    "dashpot_energy_j": ("Dashpots (kJ)", 1e-3),
    "soil_energy_j": ("Soil (kJ)", 1e-3),
    "step_s": ("Step (ms)", 1e3),
}


def sections(study: Study[MacroCase], tables_of: TablesOf) -> list[Section]:
    runs = [(case, motion) for case in drawn_cases(study) for motion in study.cases[case].motions]
    results, energies, records = [], [], {}
    for case, motion in spread(runs, _MOST_ROWS):
        row, record = tables_of(case)["summary"].sel(record=motion.name), motion.horizontal
        label, status = run_label(study.label(case), motion.name), row["status"].item()
        outcome = status if status == "ok" else f"{status} at {row['failure_time_s'].item():.2f} s"
        results.append([label, *(_cell(row[name].item() * factor) for name, (_, factor) in _RESULTS.items()), outcome])
        numbers = [_cell(row[name].item() * factor) for name, (_, factor) in _ENERGIES.items()]
        error = percent(row["error"].item()) if status == "ok" else "–"
        energies.append([label, *numbers, f"{row['energy_imbalance'].item():.0e}", error])
        length = record.dt * (len(record.acceleration) - 1)
        records[motion.name, motion.account] = [
            motion.name,
            motion.account,
            f"{record.dt:g}",
            f"{length:.4g}",
            _cell(record.pga),
        ]
    is_synthetic = any(motion.horizontal.format == "synthetic" for _, motion in runs)
    some = f": {_MOST_ROWS} of the runs, evenly chosen" if len(runs) > _MOST_ROWS else ""
    sources = Table(
        "The records as read",
        ["Name", "From", "Step (s)", "Length (s)", "Unscaled peak (m/s²)"],
        list(records.values()),
    )
    outcomes = Table(f"Results{some}", ["Run", *(title for title, _ in _RESULTS.values()), "Outcome"], results)
    balance = Table(
        f"Energy and error{some}", ["Run", *(title for title, _ in _ENERGIES.values()), "Imbalance", "Error"], energies
    )
    return [
        Section(
            "System and records",
            [_MODEL] + [_SYNTHETIC] * is_synthetic,
            ["system"],
            [*_from_site(study, tables_of), sources],
        ),
        Section("Settlement and tilt", figures=["sweep"], tables=[outcomes]),
        Section("Histories and spectra", figures=["history", "force_path", "loops", "spectra"]),
        Section("Energy and accuracy", [_ACCURACY], tables=[balance]),
    ]


def _from_site(study: Study[MacroCase], tables_of: TablesOf) -> list[Table]:
    rows = []
    for number in drawn_cases(study):
        case, label = study.cases[number], study.label(number) or "the study"
        if case.footing.strength:
            rows.append([label, "bearing capacity, by EN 1997-1 Annex D", f"{case.footing.capacity:.4g} N"])
        for motion in ("horizontal", "rocking", "vertical") if case.soil else ():
            spring, dashpot, hz = (
                float(tables_of(number)["springs"][name].sel(motion=motion)) for name in ("spring", "dashpot", "at_hz")
            )
            rows.append([label, f"{motion} spring and dashpot, at {hz:.3g} Hz", f"{spring:.4g} and {dashpot:.4g}"])
    return [Table("From the site, in SI", ["Case", "What", "Value"], rows)] * bool(rows)


def _cell(value: float) -> str:
    return "–" if math.isnan(value) else f"{float(f'{value:.3g}'):g}"
