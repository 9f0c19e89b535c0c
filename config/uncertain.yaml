title: A raft on uncertain soil
model: foundation
soil: {file: borehole.csv}
foundations:
  - {shape: rectangle, length: 12, width: 6}
frequencies: {hz: {start: 0.2, stop: 20, count: 100}}
sweep:
  samples:
    count: 40                      # raising it keeps the draws so far
    seed: 1
    soil.layers.0.vs: {median: 160, log_std: 0.2}
    soil.layers.1.vs: {median: 260, log_std: 0.2}
    soil.layers.0.thickness: {uniform: [3, 7]}
    soil.layers.0.damping: {mean: 0.04, std: 0.01, between: [0.01, 0.08]}
