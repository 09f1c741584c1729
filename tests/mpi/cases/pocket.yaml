# A reservoir squeezes a bubble in a short pipe, and the flow carries a free ball.
liquid: {density: 1000, viscosity: 0.02, surface_tension: 0.01}
spacing: 0.2 mm
gas: {pressure: 200 Pa}
fill:
  - difference:
      - cylinder: {from: [0, 0, 0], to: [0, 0, 5 mm], radius: 1.4 mm}
      - sphere: {center: [0.1 mm, 0.2 mm, 4.6 mm], radius: 0.9 mm}
walls:
  - name: pipe
    difference:
      - cylinder: {from: [0, 0, -1 mm], to: [0, 0, 6 mm], radius: 2.4 mm}
      - cylinder: {from: [0, 0, 0], to: [0, 0, 5 mm], radius: 1.4 mm}
  - name: ball
    sphere: {center: [0.2 mm, 0.1 mm, 2 mm], radius: 0.6 mm}
    motion: {velocity: [0.02, 0.03, 0], angular_velocity: [40 rad/s, 0, 0], free: {density: 3000}}
inlets:
  - {center: [0, 0, 0], direction: [0, 0, 1], radius: 1.4 mm, pressure: 30 Pa}
time: {end: 10 ms, max_step: 0.25 ms}
output: {every: 5 ms, series_every: 2.5 ms}
