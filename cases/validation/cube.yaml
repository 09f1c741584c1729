# An eighth of a cube of liquid rounds into a ball of 0.99 mm radius.
scheme: sharp
parameters:
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [0, 0, 0], mirror: [x, y, z]}
fill:
  - box: {min: [0, 0, 0], max: [0.8 mm, 0.8 mm, 0.8 mm]}
time:
  end: 100 ms
output:
  every: 5 ms
  series_every: 2 ms
