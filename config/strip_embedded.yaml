title: An embedded strip, after Spyrakos and Beskos's second example
model: strip
soil: {youngs_modulus: 1.24002e11, poisson: 0.3333333, density: 5343.4}   # the paper's values in SI
strip: {width: 1.524, embedment: 0.381}    # 5 ft by 1.25 ft
contact: relaxed
time: {step: 1.6e-5, duration: 0.0048}
loads:                                     # 180 kip/ft, and 180 kip·ft/ft
  - {name: vertical impulse, dof: uz, amplitude: 2.6269e6, shape: impulse}
  - {name: horizontal impulse, dof: ux, amplitude: 2.6269e6, shape: impulse}
  - {name: rocking impulse, dof: ry, amplitude: 8.0068e5, shape: impulse}
  - {name: horizontal sine, dof: ux, amplitude: 2.6269e6, shape: harmonic, frequency_hz: 600}
frequencies:
  a0: {start: 0.1, stop: 3, count: 30}
waves:
  - {type: P, angle: 75}
sweep:
  contact: [relaxed, bonded]               # the paper's contact, and the real one
