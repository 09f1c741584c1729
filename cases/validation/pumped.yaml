# A quarter of a weightless drop of 2.1 uL is fed through a hole in the floor and then drawn back. The flow is
# one period of a sine, and adds the volume `stroke` in its first half. The second takes `excess` more away.
scheme: sharp
parameters:
  advancing: 110
  receding: 70
  stroke: 3 uL
  excess: 0 uL
  period: 1 s
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.02 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [0, 0, -1 mm], mirror: [x, y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: advancing, receding: receding, dynamic: none}
inlets:
  - center: [0, 0, 0]
    direction: [0, 0, 1]
    radius: 0.5 mm
    flow_rate: pi * (stroke + excess * (t > period / 2)) / period * sin(2 * pi * t / period)
time:
  end: period
output:
  every: period / 20
  series_every: period / 100
