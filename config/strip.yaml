title: A rigid strip on the surface, after Spyrakos and Beskos's first example
model: strip
soil:                          # the paper's values in SI, which no real soil has
  layers: [{youngs_modulus: 1.24002e11, poisson: 0.3333333, density: 5343.4}]
strip: {width: 1.524}          # 5 ft
contact: relaxed
time: {step: 1.6e-5, duration: 0.0096}     # 600 steps
loads:                         # 180 kip/ft, and 180 kip·ft/ft
  - {name: vertical impulse, dof: uz, amplitude: 2.6269e6, shape: impulse}
  - {name: horizontal impulse, dof: ux, amplitude: 2.6269e6, shape: impulse}
  - {name: rocking impulse, dof: ry, amplitude: 8.0068e5, shape: impulse}
  - {name: vertical sine, dof: uz, amplitude: 2.6269e6, shape: harmonic, frequency_hz: 600}
frequencies:
  a0: {start: 0.1, stop: 3, count: 30}
waves:
  - {type: Rayleigh}
sweep:
  soil.layers.0.poisson: [0.3333333, 0.25]   # the paper takes 1/4 for the Rayleigh wave
