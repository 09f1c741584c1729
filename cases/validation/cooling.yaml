# A ball of water at 80 degC is put into surroundings at 20 degC.
parameters:
  per_radius: 20
liquid: water
spacing: 1mm / per_radius
domain: {min: [0, 0, 0], mirror: [x, y, z]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
heat:
  initial: 80 degC
  surface: {value: 20 degC}
time:
  end: 1 s
output:
  series_every: 50 ms
