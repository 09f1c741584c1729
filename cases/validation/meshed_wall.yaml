# A quarter of a weightless drop relaxes on a wall whose mesh `isph verify` generates: a plate whose top is at
# z = 0, or a ball of 1.5 mm round the origin.
scheme: sharp
parameters:
  angle: 60
  center: 0
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [0, 0, -10 mm], mirror: [x, y]}
fill:
  - intersection:
      - sphere: {center: [0, 0, center], radius: 1 mm}
      - plane: {point: [0, 0, 0], normal: [0, 0, -1]}
walls:
  - name: wall
    mesh: {file: wall.obj}
    contact_angle: {angle: angle, dynamic: none}
time:
  end: 300 ms
output:
  every: 50 ms
  series_every: 10 ms
