# A drop with hysteresis is dragged by a meshed wall that moves under it.
liquid: {density: 1000, viscosity: 0.02, surface_tension: 0.01}
gravity: [0, 0, -5]
spacing: 0.125 mm
fill:
  - sphere: {center: [0, 0, 0], radius: 0.8 mm}
walls:
  - name: slab
    mesh: {file: slab.obj, scale: 0.001}
    contact_angle: {advancing: 85, receding: 75}
    motion: {velocity: [40 mm/s, 0, 0]}
time: {end: 10 ms, max_step: 0.25 ms}
output: {every: 5 ms, series_every: 2.5 ms}
