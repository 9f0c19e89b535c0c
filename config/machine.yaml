title: A fan on a concrete block, and the ground's vibration around it
model: foundation
soil: {file: borehole.csv}
foundations:
  - {shape: rectangle, length: 5, width: 3}
structure:
  base: {mass: 6e4, height: 0.9, inertia: [1.1e5, 1.9e5, 1.7e5]}   # about the centroid of the base
  direction: y
machine: {unbalance: 0.4, shaft: x, height: 2.2}    # kg m, turning about x
receivers: [[6, 0], [0, 8], [12, 12]]
map_hz: 25
frequencies: {hz: {start: 1, stop: 40, count: 40}}
