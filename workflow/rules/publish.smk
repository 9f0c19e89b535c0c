# A study's own files. They have fixed names, so the outputs here are receipts that name what they were
# made from: undoing an edit then brings the earlier files back.


rule tables:
    input:
        ancient(RUN.needs("tables")),
    output:
        RUN.receipt("tables"),
    log:
        RUN.log("tables"),
    params:
        root=RUN.root,
    script:
        "../scripts/write_tables.py"


rule figures:
    input:
        RUN.needs("figures"),
    output:
        RUN.receipt("figures"),
    log:
        RUN.log("figures"),
    threads: 4 if len(RUN.reports()) == 1 else 1  # several studies fill the cores by themselves
    params:
        root=RUN.root,
    script:
        "../scripts/write_figures.py"


rule report:
    input:
        RUN.needs("report"),
    output:
        receipt=RUN.receipt("report"),
        page=report(RUN.receipt("report", ".html"), category="Studies"),
    log:
        RUN.log("report"),
    params:
        root=RUN.root,
    script:
        "../scripts/write_report.py"
