# A free drop at rest (Blank, Nair and Pöschel). Exact result: 20 Pa inside.
# The paper's error is 18.0% at 10 particles per radius and 0.8% at 30.
scheme: csf
parameters:
  radius: 1 mm
  per_radius: 10
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: radius / per_radius
fill:
  - sphere: {center: [0, 0, 0], radius: radius}
time:
  end: 1 s
output:
  every: 50 ms
  series_every: 1 ms
csf:
  smoothing_ratio: 2
  normal_threshold: 0.3
