title: The 5 m square by the paper's own recipe, a Fourier transform and 20 by 20 cells
# The report says how far these cells are from the converged answer. Their flexibility F and flexible
# stiffness K_f go to flexibility.nc, at 46 MB for each frequency.
model: foundation
soil:
  layers:
    - {youngs_modulus: 5e7, poisson: 0.4, density: 2000, damping: 0.02}
foundations:
  - {shape: rectangle, length: 5, width: 5}
frequencies:
  a0: [0, 0.5, 1, 1.5, 2]
method: fft
mesh: {cells: [20, 20]}
