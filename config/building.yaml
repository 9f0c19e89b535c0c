title: A five-storey building on a raft, for three stiffnesses of the top soil
model: foundation
soil: {file: borehole.csv}         # a table beside this file; its headers name the units
foundations:
  - {shape: rectangle, length: 18, width: 12}
structure:
  storeys:                         # from the bottom up; heights are above the base
    - {mass: 2.2e5, height: 4, stiffness: 9e8, damping: 0.05}
    - {mass: 2.2e5, height: 7, stiffness: 9e8, damping: 0.05}
    - {mass: 2.2e5, height: 10, stiffness: 8e8, damping: 0.05}
    - {mass: 2.2e5, height: 13, stiffness: 7e8, damping: 0.05}
    - {mass: 1.8e5, height: 16, stiffness: 6e8, damping: 0.05}
  base: {mass: 4e5, inertia: [4.8e6, 1.1e7, 1.6e7]}
  direction: y                     # across the raft
records:
  - {synthetic: {seed: 1, duration: 20}, pga: 2.5}   # needs no download
# - {file: kobe.AT2, at: outcrop}                    # a real one, recorded on rock
frequencies: {hz: {start: 0, stop: 15, count: 31}}   # of the tables; the histories choose their own
sweep:
  soil.layers.0.vs: [120, 160, 220]
