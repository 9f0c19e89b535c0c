title: A raft on a river terrace, for three stiffnesses of the top layer
model: foundation

# Units are SI: m, m/s, kg/m3. Damping is a fraction.
soil:
  layers:                          # from the top down
    - {thickness: 4, vs: 150, poisson: 0.35, density: 1800, damping: 0.04}
    - {thickness: 8, vs: 250, poisson: 0.40, density: 1900, damping: 0.03}
    - {vs: 500, poisson: 0.30, density: 2100, damping: 0.01}   # no thickness: the half-space
# Or read a borehole table, whose headers may name their units:
# soil: {file: borehole.csv, poisson: 0.35}

foundations:
  - {shape: rectangle, length: 12, width: 6}                   # length along x
# - {shape: circle, radius: 5}
# - {shape: polygon, vertices: [[0, 0], [10, 0], [10, 4], [4, 4], [4, 8], [0, 8]]}

frequencies:
  hz: {start: 0, stop: 20, count: 101}                         # or a list; or a0 in place of hz

contact: bonded                    # or relaxed
accuracy: 0.005                    # the relative error to reach

sweep:                             # any value, by its dotted path; several give all combinations
  soil.layers.0.vs: [120, 150, 180]
