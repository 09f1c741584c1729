# Quarters of two unequal drops meet head on, at a Weber number of density speed^2 1 mm / tension.
scheme: sharp
parameters:
  weber: 1
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.01 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [-20 mm, 0, 0], mirror: [y, z]}
fill:
  - sphere: {center: [-1.2 mm, 0, 0], radius: 1 mm}
    velocity: [sqrt(weber * 0.01) / 3, 0, 0]
  - sphere: {center: [1 mm, 0, 0], radius: 0.8 mm}
    velocity: [-2 * sqrt(weber * 0.01) / 3, 0, 0]
time:
  end: 100 ms
output:
  every: 5 ms
  series_every: 2 ms
