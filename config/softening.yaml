title: A water tower on soil that softens as the shaking grows
model: foundation                  # this example needs pystrata: pip install pystrata
soil: {file: borehole.csv}
equivalent_linear:
  curves: [seed_idriss_sand, darendeli_0, linear]   # one for each layer above the half-space
  water_table: 8
foundations:
  - {shape: circle, radius: 6}
structure:
  storeys: [{mass: 8e5, height: 18, stiffness: 2e8, damping: 0.03}]
  base: {mass: 3e5, inertia: [2.7e6, 2.7e6, 5.4e6]}
records:
  - {synthetic: {seed: 2, duration: 20}, pga: 1, at: outcrop}
frequencies: {hz: {start: 0, stop: 10, count: 21}}
sweep:
  records.0.pga: [0.3, 1, 2]
