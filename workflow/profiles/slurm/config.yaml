# `ssi run --profile slurm`. Each job asks for the memory and time that its work needs, and twice that on a retry.
executor: slurm
jobs: 100
retries: 2
latency-wait: 60                               # a shared file system may show a job's files late
slurm-init-seconds-before-status-checks: 10
