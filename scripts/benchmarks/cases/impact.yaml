# A quarter of a 2 mm drop of water hits a floor, at a Weber number of 20 on its diameter.
liquid: {density: 1000 kg/m^3, viscosity: 1 mPa s, surface_tension: 72 mN/m}
spacing: 0.1 mm
domain: {min: [0, 0, -1 mm], mirror: [x, y]}
fill:
  - sphere: {center: [0, 0, 1 mm], radius: 1 mm}
    volume: pi * (1 mm)^3 / 3
    velocity: [0, 0, -0.8485 m/s]
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: 90
time: {end: 4.6 ms}
output: {every: 0.2 ms, series_every: 4.6 ms}
