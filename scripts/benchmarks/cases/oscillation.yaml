# An eighth of a drop is set stretching, and rings for three periods.
liquid: {density: 1000 kg/m^3, viscosity: 0.005 Pa s, surface_tension: 0.01 N/m}
spacing: 0.1 mm
domain: {min: [0, 0, 0], mirror: [x, y, z]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
    velocity: [-5.5 * x, -5.5 * y, 11 * z]
time: {end: 67.5 ms}
output: {every: 2.5 ms, series_every: 22.5 ms}
