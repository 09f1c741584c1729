# A half ball of water is fed to twice its volume in a minute, through a hole in the floor. Its line is pinned at
# first, and then advances.
scheme: sharp
parameters:
  per_radius: 20
  duration: 60 s
liquid: water
spacing: 1mm / per_radius
domain: {min: [0, 0, -1 mm], mirror: [x, y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: 100, receding: 80}
inlets:
  - name: hole
    center: [0, 0, 0]
    direction: [0, 0, 1]
    radius: 0.4 mm
    flow_rate: 2 * pi / 3 * (1 mm)^3 / duration
time:
  end: duration
