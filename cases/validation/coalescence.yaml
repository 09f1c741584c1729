# Two cylinders that touch merge with next to no inertia, at an Ohnesorge number of 10. Half of one is enough.
geometry: planar
parameters:
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 1 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [0, -1 m, 0], mirror: [x, z]}
fill:
  - cylinder: {from: [1 mm, -1 mm, 0], to: [1 mm, 1 mm, 0], radius: 1 mm}
time:
  end: 200 ms
output:
  every: 20 ms
  series_every: 5 ms
