title: A row of unequal footings on a layered site, under body and surface waves
model: foundation
soil:
  layers:
    - {thickness: 4, vs: 150, poisson: 0.35, density: 1800, damping: 0.04}
    - {thickness: 8, vs: 250, poisson: 0.40, density: 1900, damping: 0.03}
    - {vs: 500, poisson: 0.30, density: 2100, damping: 0.01}
foundations:                       # all are solved together; the names label the tables
  - {name: core, shape: rectangle, length: 8, width: 6}
  - {name: column, shape: rectangle, length: 3, width: 3, centre: [7.5, 0]}
  - {name: tank, shape: circle, radius: 3, centre: [14, 0]}
frequencies:
  hz: {start: 0.5, stop: 20, count: 40}
waves:
  - {type: SH, angle: 30}          # from the horizontal: 90 is vertical
  - {type: SV, angle: 70}
  - {type: Rayleigh}
  - {type: Love, azimuth: 30}      # turned from +x toward +y
