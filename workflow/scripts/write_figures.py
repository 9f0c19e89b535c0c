from typing import Any

from ssi_models._workflow.jobs import frozen_job
from ssi_models._workflow.publish import publish_figures

snakemake: Any

with frozen_job(snakemake.params.root, snakemake.wildcards.job, snakemake.log[0]) as (folder, job):
    publish_figures(folder, job, snakemake.threads)
