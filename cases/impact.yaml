# A drop of water hits a wall, spreads into a sheet with a rim, and draws back.
# The Weber number is 20. A much faster rim would break into fingers, which needs geometry: 3d.
geometry: axisymmetric
liquid: water
spacing: 0.025 mm
gravity: [0, 0, -9.81 m/s^2]
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: 90
fill:
  - sphere: {center: [0, 0, 1.05 mm], radius: 1 mm}
    velocity: [0, 0, -0.85 m/s]
time:
  end: 8 ms
output:
  every: 0.2 ms
