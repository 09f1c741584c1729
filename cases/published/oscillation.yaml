# A drop released from the shape r = r0 (1 + e P2 - e^2/5) (Blank, Nair and Pöschel).
# Exact result: 279.85 rad/s, decaying at 21.87 1/s. The paper's: 261.5 rad/s and 22.44 1/s.
scheme: csf
parameters:
  per_radius: 20
  stretch: 0.08
liquid:
  density: 1000 kg/m^3
  viscosity: 0.005 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
fill:
  - formula:
      inside: sqrt(x^2 + y^2 + z^2) < 1mm * (1 - stretch^2 / 5 + stretch * (1.5 * z^2 / (x^2 + y^2 + z^2 + 1e-30) - 0.5))
      min: [-1.2 mm, -1.2 mm, -1.2 mm]
      max: [1.2 mm, 1.2 mm, 1.2 mm]
time:
  end: 200 ms
  # The paper's data are labelled with this step, 10 us. It is a third of its rule's, which damps a quarter less.
  max_step: 200us / per_radius
output:
  every: 2 ms
  series_every: 0.5 ms
csf:
  smoothing_ratio: 2
  # The paper's table has 0.1, at which the oscillation grows.
  normal_threshold: 0.2
