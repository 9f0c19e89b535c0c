# What `make` and plain `snakemake` run. For another study: snakemake --cores 2 --config studies=FILE
studies:
  - config/building.yaml
  - config/basement.yaml
  - config/machine.yaml
  - config/raft.yaml
  - config/square.yaml
  - config/point_force.yaml
  - config/row.yaml
  - config/two_footings.yaml
  - config/pier.yaml
  - config/pier_suite.yaml
  - config/strip.yaml
  - config/wall.yaml
out: results
