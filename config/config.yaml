# What `make` and plain `snakemake` run. For another study: snakemake --cores 2 --config studies=FILE
studies:
  - config/building.yaml
  - config/basement.yaml
  - config/raft.yaml
  - config/square.yaml
  - config/point_force.yaml
  - config/two_footings.yaml
  - config/pier.yaml
  - config/strip.yaml
  - config/wall.yaml
out: results
