# The free edge of a sheet, 0.1 mm thick, draws back at the speed of Taylor and Culick: 0.447 m/s.
geometry: planar
parameters:
  across: 8
liquid:
  density: 1000 kg/m^3
  viscosity: 0.01 Pa s
  surface_tension: 0.01 N/m
spacing: 0.1mm / across
domain: {min: [0, -1 m, 0], mirror: [x, z]}
fill:
  - box: {min: [-1 mm, -1 mm, -0.05 mm], max: [5 mm, 1 mm, 0.05 mm]}
time:
  end: 9 ms
output:
  every: 1 ms
  series_every: 0.3 ms
