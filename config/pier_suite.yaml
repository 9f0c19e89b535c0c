title: The bridge pier under a suite of motions of rising intensity
# The histories are the paper's figure 15. The sweep's figure gives the median and the 16% and 84% curves.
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
  - {synthetic: {seed: 1, duration: 30, count: 12}}   # or {file: records/*.AT2}
histories: [ground_acceleration, settlement, rotation]   # keep fewer for a large suite
sweep:
  pga: [2, 4, 6, 8, 12, 16]        # m/s2
