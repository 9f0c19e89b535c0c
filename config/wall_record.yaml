title: A shear-wall building on improved ground, under an earthquake
model: sh_wall
soil: {vs: 180, density: 1800}
foundation: {radius: 8, density: 1200}          # the wall is 16 m wide too
ring: {radius: 12, vs: 300, density: 1900}
wall: {height: 30, vs: 350, density: 300}       # means over the building's section
frequencies:
  hz: {start: 0, stop: 15, count: 301}
surface: {start: -4, stop: 4, count: 81}
records:
  - {synthetic: {seed: 1, duration: 20}, pga: 2}   # the free surface's motion
sweep:
  ring.vs: [90, 300]
