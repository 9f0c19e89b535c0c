"""The report's sections on a structure and on springs."""

from ssi_models._foundation.kinematics import DOFS, NAMES
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._report.sections import Section, Table, digits
from ssi_models._report.style import prefixed, spread
from ssi_models._study.results import Tables, percent

Drawn = list[tuple[FoundationCase, str, Tables]]

_MOST_ROWS = 40
_PERIOD = (
    "The soil lengthens the structure's period. It adds damping of its own, but lowers the structure's share. "
    "The simplified values follow NIST GCR 12-917-21: "
    "the first mode on a massless rectangle in a uniform half-space, which knows nothing of the layers below."
)
_SYNTHETIC = "Synthetic motions are filtered noise. They stand for no real site or earthquake: do not design with them."
_LINEAR = "Structure and contact stay linear: nothing yields, slides or lifts. Drifts leave out the footing's rocking."
_SPRINGS = (
    "These act at the centroid of the base, and hold at one frequency. A coupling term ties sliding to rocking; leave "
    "it out only if it is small. Where a spring is negative, the static spring with the added mass gives the "
    "same force."
)
_LUMPED = (
    "The lumped model holds over a band, and has no negative spring, dashpot or mass. Its parts are in "
    "tables/lumped.csv, and the folder opensees has it as a script. The misfit is largest at low frequency, where no "
    "causal model can follow hysteretic damping."
)
_PEAKS = {
    "peak_drift_m": ("Drift (mm)", 1e3),
    "peak_roof_acceleration_m_s2": ("Top's acceleration (m/s²)", 1.0),
    "peak_base_shear_n": ("Base shear (MN)", 1e-6),
}


def opening(drawn: Drawn) -> Section:
    periods, peaks, machines = [], [], []
    for case, label, tables in drawn:
        system = {str(name): float(value) for name, value in tables["system"].items()}
        row = [digits(system[name], 3) for name in ("fixed_base_period_s", "period_s", "simplified_period_s")]
        row += [digits(100 * system[name], 3) for name in ("fixed_base_damping", "damping", "simplified_damping")]
        periods.append([label or "the study", *row])
        for motion in case.motions:
            summary = tables["summary"].sel(record=motion.name)
            row = [
                digits(factor * float(summary[prefix + name]), 3)
                for name, (_, factor) in _PEAKS.items()
                for prefix in ("", "fixed_base_")
            ]
            peaks.append(
                [
                    ", ".join(filter(None, [motion.name, label])),
                    digits(float(summary["peak_surface_acceleration_m_s2"]), 3),
                    *row,
                ]
            )
        if case.machine:
            sizes = abs(tables["machine"]["machine"][:, :3]).to_numpy()
            machines.append(
                [
                    label or "the study",
                    *(
                        f"{digits(1e6 * each.max(), 3)} at {case.scale.hz[each.argmax()]:.3g} Hz"
                        if each.max() > 1e-6 * sizes.max()
                        else "0"
                        for each in sizes.T
                    ),
                ]
            )
    header = [
        "Case",
        "Fixed base (s)",
        "On the soil (s)",
        "Simplified (s)",
        "Fixed base (%)",
        "On the soil (%)",
        "Simplified (%)",
    ]
    found = [Table("Period and damping", header, periods)]
    if peaks:
        header = ["Run", "Surface (m/s²)", *(each for title, _ in _PEAKS.values() for each in (title, "fixed base"))]
        found.append(
            Table("Peaks" + f", of {_MOST_ROWS} runs" * (len(peaks) > _MOST_ROWS), header, spread(peaks, _MOST_ROWS))
        )
    if machines:
        found.append(
            Table(
                "The machine's largest amplitudes at the study's frequencies",
                ["Case", "x (µm)", "y (µm)", "z (µm)"],
                machines,
            )
        )
    is_synthetic = any(motion.horizontal.format == "synthetic" for case, _, _ in drawn for motion in case.motions)
    return Section("What the soil does to the structure", [_PERIOD] + [_SYNTHETIC] * is_synthetic, [], found)


def response(drawn: Drawn) -> Section:
    records = {
        motion.name: [motion.name, motion.account, "outcrop" if is_outcrop else "surface", digits(motion.pga, 3)]
        for case, _, _ in drawn
        for motion, is_outcrop in zip(case.motions, case.outcrops, strict=True)
    }
    tables = [Table("The records", ["Name", "From", "Given at", "Peak (m/s²)"], list(records.values()))] * bool(records)
    return Section("The structure", [_LINEAR], ["transfer", "machine", "storeys", "floor_spectra", "history"], tables)


def springs(drawn: Drawn) -> Section:
    return Section(
        "Springs for a structural model",
        [_SPRINGS, _LUMPED],
        ["lumped"],
        [_springs(label, tables) for _, label, tables in drawn],
    )


def _springs(label: str, tables: Tables) -> Table:
    table, networks, rows = tables["springs"], tables["lumped"], []
    for i, j in [*zip(range(6), range(6), strict=True), (0, 4), (1, 3)]:
        row = [f"{NAMES[i]} ({DOFS[i]})" if i == j else f"Coupling {DOFS[i]}–{DOFS[j]}"]
        force, per = ("N·m" if i > 2 else "N"), ("rad" if j > 2 else "m")
        for name, unit in (
            ("spring", f"{force}/{per}"),
            ("dashpot", f"{force}·s/{per}"),
            ("static_spring", f"{force}/{per}"),
        ):
            size, unit = prefixed(abs(value := float(table[name][i, j])), unit)
            row.append(f"{digits(value / size)} {unit}")
        row.append(f"{float(table['added_mass'][i, j]) / 1e3:.4g} t" + ("", "·m", "·m²")[(i > 2) + (j > 2)])
        own = networks.isel(network=int((networks["acts_on"].to_numpy() == DOFS[i]).argmax()))
        rows.append([*row, f"{percent(float(own['misfit_at_frequency']))}, {percent(float(own['misfit']))}"])
    header = ["Motion", "Spring", "Dashpot", "Static spring", "Added mass", "Lumped model's misfit: here, and at worst"]
    return Table(f"{label or 'Springs'}: at {float(table['at_hz']):.3g} Hz", header, rows)
