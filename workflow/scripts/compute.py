from typing import Any

from ssi_models._workflow.jobs import compute, frozen_job

snakemake: Any

with frozen_job(snakemake.params.root, snakemake.wildcards.job, snakemake.log[0]) as (folder, job):
    compute(folder, job)
