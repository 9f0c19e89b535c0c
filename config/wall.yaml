title: A shear wall on a flexible ring, of the paper on SH waves
# The paper's figures 2 to 4 are the rows of the foundation's motion for an impedance ratio of 2. Its figures
# 5 and 6 are the middle rows of the base shear and of its coefficient, for a mass ratio of 4.
model: sh_wall
wall: {mass_ratio: 1, epsilon: 2}  # MB/MS, and the wall's flexibility kb H/(kf a)
foundation: {mass_ratio: 1}
ring: {radius_ratio: 1.5, impedance_ratio: 2}
angle: 30                          # from the horizontal
frequencies:
  a0: {start: 0, stop: 5, count: 251}
# surface: [-3, -1.2, 1.2, 3]      # x/a: adds the ground's motion at these points
sweep:
  ring.impedance_ratio: [1, 1.5, 2]
  ring.radius_ratio: [1, 1.25, 1.5]
  wall.mass_ratio: [1, 2, 4]
  wall.epsilon: [0, 2, 4]
