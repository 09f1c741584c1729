# A bubble and a free ball lie deep in a drop, and another ball is far above it.
liquid: {density: 1000, viscosity: 0.05, surface_tension: 0.01}
spacing: 0.2 mm
domain: {min: [-1, 0, -1], mirror: [y]}
fill:
  - difference:
      - sphere: {center: [0, 0, 0], radius: 3 mm}
      - sphere: {center: [-1.3 mm, 0, 0], radius: 0.9 mm}
walls:
  - {name: ball, sphere: {center: [1.3 mm, 0, 0], radius: 0.8 mm}, motion: {free: {density: 2000}}}
  - name: far
    sphere: {center: [0, 0, 6 mm], radius: 0.5 mm}
    motion: {angular_velocity: [0, 90 deg/ms, 0], free: {density: 2000}}
time: {end: 1 ms}
output: {every: 1 ms}
