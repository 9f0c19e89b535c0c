title: Waves from a point force on a half-space, of the integral transform paper
# The report's maps are the paper's figures 3 and 4.
model: green
soil:
  layers:
    - {youngs_modulus: 5e7, poisson: 0.4, density: 2000, damping: 0.02}
frequencies:
  hz: [25.4648]                    # 160 rad/s
distances: {start: 0.1, stop: 20, count: 200}   # close enough together, they give maps too
method: fft                        # the paper's; the default, wavenumber, is faster
