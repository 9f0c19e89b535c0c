"""Snakemake's options for `ssi run --profile`."""

import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

from ssi_models._errors import InputError
from ssi_models._workflow.shipped import SLURM_PROFILE


def profile_options(name: str) -> list[str]:
    """A folder of that name comes first, then our `slurm`, then Snakemake's own search."""
    if Path(name).is_dir():
        return ["--profile", str(Path(name).resolve())]
    if name != "slurm":
        return ["--profile", name]
    if find_spec("snakemake_executor_plugin_slurm") is None:
        raise InputError(
            "--profile slurm needs a plugin. Install it with `pip install snakemake-executor-plugin-slurm`."
        )
    if shutil.which("sbatch") is None:
        raise InputError(
            "--profile slurm needs `sbatch`. Run this on the cluster's login node, or leave the option out."
        )
    # Without an accounting database the plugin's default, sacct, never learns that a job has ended.
    has_accounts = (
        shutil.which("sacct")
        and subprocess.run(["sacct", "-n", "-X"], capture_output=True, check=False).returncode == 0
    )
    return ["--profile", str(SLURM_PROFILE), *["--slurm-status-command", "squeue"] * (not has_accounts)]
