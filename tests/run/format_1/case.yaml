# The checkpoint beside this file is this case at its end, and the snapshot is its last. Both have
# format_version 1. Never write them again: they stand for the files that users already have.
liquid: {density: 1000, viscosity: 0.05, surface_tension: 0.01}
spacing: 0.2 mm
domain: {min: [0, 0, -1], mirror: [x, y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: 100, receding: 70}
    motion: {velocity: [0, 0, 0.01]}
inlets:
  - {name: nozzle, center: [0, 0, 2.6 mm], direction: [0, 0, -1], radius: 0.6 mm, speed: 0.08}
time: {end: 4 ms}
output: {every: 4 ms, series_every: 2 ms}
