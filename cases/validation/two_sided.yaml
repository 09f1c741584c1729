# Halves of two unequal weightless drops relax on opposite faces of a plate thinner than a spacing, whose mesh
# `isph verify` generates. They overlap in part, so a pull through the plate would draw them together.
scheme: sharp
parameters:
  angle: 60
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [-10 mm, 0, -10 mm], mirror: [y]}
fill:
  - intersection:
      - sphere: {center: [0, 0, 0], radius: 1 mm}
      - plane: {point: [0, 0, 0], normal: [0, 0, -1]}
  - intersection:
      - sphere: {center: [0.8 mm, 0, 0], radius: 0.8 mm}
      - plane: {point: [0, 0, 0], normal: [0, 0, 1]}
walls:
  - name: wall
    mesh: {file: wall.obj}
    contact_angle: {angle: angle, dynamic: none}
time:
  end: 300 ms
output:
  every: 50 ms
  series_every: 10 ms
