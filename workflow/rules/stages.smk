# The numerical stages, one rule each. A job computes a batch of results into cache/STAGE/, each named by a hash
# of all that it depends on; its output is the batch's receipt. A result cannot be older than its inputs under
# such a name, so their times do not count.

for stage in RUN.stages:

    rule:
        name:
            stage
        input:
            ancient(RUN.needs(stage)),
        output:
            RUN.receipt(stage),
        log:
            RUN.log(stage),
        localrule: RUN.is_light(stage)
        resources:
            mem_mb=RUN.resource("mem_mb"),
            runtime=RUN.resource("runtime"),
        params:
            root=RUN.root,
        script:
            "../scripts/compute.py"
