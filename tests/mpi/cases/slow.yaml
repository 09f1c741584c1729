# A drop leans under a pull that grows over seconds, while its angles change, so its steps are long.
liquid: {density: 1000, viscosity: 0.005, surface_tension: 0.01}
spacing: 0.2 mm
gravity: [0.1 * t, 0, -2]
domain: {min: [-5 mm, 0, -1 mm], mirror: [y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: 95 - t, receding: 60}
time: {end: 4 s}
output: {every: 2 s, series_every: 0.5 s}
