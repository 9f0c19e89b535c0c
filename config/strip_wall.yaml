title: The footing of a heavy wall, under a blow and an earthquake
model: strip
soil: {vs: 150, poisson: 0.35, density: 1800}
strip: {width: 6, embedment: 1.5, mass: 4e4, inertia: 3e5, mass_height: 3}   # for each metre
time: {step: 0.005, duration: 1}
loads:
  - {name: blow, dof: ux, amplitude: 2e5, shape: sin2, duration: 0.05}
frequencies:
  hz: {start: 0.25, stop: 20, count: 80}
waves:
  - {type: SV, angle: 80}
  - {type: Rayleigh}
records:                       # the incident wave's acceleration
  - {synthetic: {seed: 1, duration: 10}, pga: 1}
