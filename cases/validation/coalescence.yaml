# Two cylinders of 1 mm radius merge with next to no inertia, at an Ohnesorge number of 10. Half of one is enough.
# They start in one of Hopper's shapes, from 1 as they touch to 0 for a circle.
geometry: planar
parameters:
  per_radius: 20
  shape: 0.5
  size: 1mm * sqrt(2 / (1 + shape^2))
liquid:
  density: 1000 kg/m^3
  viscosity: 1 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [0, -1 m, 0], mirror: [x, z]}
fill:
  - formula:
      inside: (x^2 + z^2)^2 <= size^2 * (((1 + shape) * x)^2 + ((1 - shape) * z)^2)
      min: [-0.2 mm, -0.2 mm, -0.2 mm]
      max: [2.2 mm, 0.2 mm, 1.5 mm]
time:
  end: 200 ms
output:
  every: 20 ms
  series_every: 5 ms
