# Snakemake reads this by itself.
rerun-triggers: [mtime]  # inputs and code are in the outputs' names already
ignore-incomplete: true  # a receipt is written last and whole, so one that exists is right
nolock: true             # the workflow holds a lock of its own, which a kill cannot leave behind
scheduler: greedy
