liquid: {density: 1000, viscosity: 0.05, surface_tension: 0.01}
spacing: 0.16 mm
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {angle: 60, dynamic: none}
time: {end: 150 ms}
output: {every: 50 ms, series_every: 25 ms}
