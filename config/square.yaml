title: The 5 m square on a half-space, of the integral transform paper
# The report's normalised figures are the paper's figures 7 to 10.
model: foundation
soil:
  layers:
    - {youngs_modulus: 5e7, poisson: 0.4, density: 2000, damping: 0.02}   # the paper's kN/m2 must be N/m2
foundations:
  - {shape: rectangle, length: 5, width: 5}
frequencies:
  a0: {start: 0, stop: 2, count: 21}
sweep:
  contact: [bonded, relaxed]
