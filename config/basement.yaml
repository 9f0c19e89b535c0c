title: A basement, from the surface to two storeys deep
model: foundation
soil: {file: borehole.csv}
foundations:
  - {shape: rectangle, length: 20, width: 12, embedment: 6}
#   free_depth: 1.5 leaves the top of the walls free of the soil, and walls: free all of them
frequencies: {hz: {start: 0, stop: 10, count: 21}}
waves:
  - {type: SV, angle: 90}
accuracy: 0.01
sweep:
  foundations.0.embedment: [0, 3, 6]
