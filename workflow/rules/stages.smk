# The numerical stages. A job computes a batch of results into cache/STAGE/, each named by a hash of all
# that it depends on; its output is the batch's receipt. A result cannot be older than its inputs under
# such a name, so their times do not count.


rule green:
    input:
        ancient(RUN.needs("green")),
    output:
        RUN.receipt("green"),
    log:
        RUN.log("green"),
    params:
        root=RUN.root,
    script:
        "../scripts/compute.py"


use rule green as site with:
    input:
        ancient(RUN.needs("site")),
    output:
        RUN.receipt("site"),
    log:
        RUN.log("site"),


use rule green as flexibility with:
    input:
        ancient(RUN.needs("flexibility")),
    output:
        RUN.receipt("flexibility"),
    log:
        RUN.log("flexibility"),


use rule green as impedance with:
    input:
        ancient(RUN.needs("impedance")),
    output:
        RUN.receipt("impedance"),
    log:
        RUN.log("impedance"),


use rule green as motion with:
    input:
        ancient(RUN.needs("motion")),
    output:
        RUN.receipt("motion"),
    log:
        RUN.log("motion"),


use rule green as interaction with:
    input:
        ancient(RUN.needs("interaction")),
    output:
        RUN.receipt("interaction"),
    log:
        RUN.log("interaction"),


use rule green as response with:
    input:
        ancient(RUN.needs("response")),
    output:
        RUN.receipt("response"),
    log:
        RUN.log("response"),
