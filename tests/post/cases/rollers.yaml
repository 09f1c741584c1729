# A layer of liquid and a rod in it go round a periodic box twice. The rod starts across a face, and spins.
liquid: {density: 1000, viscosity: 0.05, surface_tension: 0.01}
spacing: 0.125 mm
domain: {min: [0, 0, -1 mm], max: [3 mm, 0.5 mm, 4 mm], periodic: [x, y]}
fill: [{box: {min: [0, 0, 0], max: [3 mm, 0.5 mm, 2 mm]}, velocity: [1, 0, 0]}]
walls:
  - plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    slip: free
  - cylinder: {from: [0.1 mm, -2 mm, 1 mm], to: [0.1 mm, 2 mm, 1 mm], radius: 0.5 mm}
    motion: {velocity: [1, 0, 0], angular_velocity: [0, 200 rad/s, 0], center: [0.1 mm, 0, 1 mm]}
time: {end: 7 ms}
output: {every: 3.5 ms}
