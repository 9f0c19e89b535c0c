"""Runs the studies of config/config.yaml, or another with `--config studies=FILE`."""

from snakemake.utils import min_version

from ssi_models._workflow.snakefile import Run, inside_results

min_version("9.27")

if not inside_results():

    configfile: "config/config.yaml"


RUN = Run(config, workflow.is_main_process, workflow.resource_settings.cores)


wildcard_constraints:
    job=r"[\w-]+",


localrules:
    all,
    tables,
    figures,
    report,


rule all:
    input:
        RUN.reports(),


include: "workflow/rules/stages.smk"
include: "workflow/rules/publish.smk"


onstart:
    RUN.start()


onsuccess:
    RUN.finish()
