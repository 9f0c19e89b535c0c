"""Running studies as cached Snakemake jobs."""
