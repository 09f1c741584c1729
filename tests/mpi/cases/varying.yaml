# Half of a drop whose tension, viscosity and contact angle all differ from one rank to the next.
liquid:
  density: 1000
  viscosity: {carreau: {zero_shear: 0.05, infinite_shear: 0.005, time: 0.05, index: 0.5}}
  surface_tension: 0.01 + 2 * x
spacing: 0.125 mm
domain: {min: [-1, 0, -1], mirror: [y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - {name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}, contact_angle: 70 + 10 * x / 1 mm}
time: {end: 10 ms, max_step: 0.25 ms}
output: {every: 5 ms, series_every: 2.5 ms}
