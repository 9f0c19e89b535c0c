title: Two square footings under oblique waves, of the paper on two footings
# The figures of input motion are the paper's 3 to 5 (P), 6 to 8 (SV), and 9 and 10 (SH). It gives no sizes
# or spacings that can be read, so these are ours. Its own estimate of the second footing stands beside
# the coupled answer.
model: foundation
soil:                              # dimensionless
  layers:
    - {thickness: 10, shear_modulus: 1, density: 1, poisson: 0.3333333333, damping: 0.05}
  base: rigid
foundations:
  - {shape: rectangle, length: 2, width: 2}
  - {shape: rectangle, length: 2, width: 2, centre: [4, 0]}
frequencies:
  a0: {start: 0, stop: 5, count: 81}
method: thin_layer                 # the paper's; the default, wavenumber, is faster
free_field: half_space             # as in the paper; the default is the stratum's own free field
waves:                             # angles from the horizontal, travelling along x
  - {type: P, angle: 30}
  - {type: P, angle: 45}
  - {type: P, angle: 60}
  - {type: SV, angle: 30}
  - {type: SV, angle: 45}
  - {type: SV, angle: 60}
  - {type: SH, angle: 30}
  - {type: SH, angle: 45}
  - {type: SH, angle: 60}
sweep:
  interaction: [dobry_gazetas, coupled]
  foundations.1.centre.0: [4, 8]
