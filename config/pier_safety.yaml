title: The bridge pier at factors of safety of 1.3, 2.6 and 5.2
# The histories are the paper's figure 14.
model: macro_element
structure: {mass: 1.5e6, height: 15, stiffness: 6.3e8, dashpot: 4.3e6}   # kg, m, N/m, N s/m
footing:
  mass: 5e5
  inertia: 2.21e7                  # kg m2
  width: 12
  bearing_capacity: 5.18e7         # N; a factor of safety of 2.6
  stiffness: {horizontal: 8.2e8, rocking: 1.7e10, vertical: 1.0e9}
  dashpot: {horizontal: 2.2e7, rocking: 1.2e8, vertical: 3.4e7}
records:
  - {synthetic: {seed: 1, duration: 30}, pga: 8}   # needs no download; the paper used Kobe, 1995
sweep:
  footing.bearing_capacity: [2.59e7, 5.18e7, 1.036e8]
