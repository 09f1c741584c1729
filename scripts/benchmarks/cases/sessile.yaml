# A quarter of a hemisphere relaxes on a wall of 60 degrees.
liquid: {density: 1000 kg/m^3, viscosity: 0.05 Pa s, surface_tension: 0.01 N/m}
spacing: 0.1 mm
domain: {min: [0, 0, -1 mm], mirror: [x, y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: 60
time: {end: 1 s, stop_when_steady: true}
output: {every: 1 s, series_every: 50 ms}
