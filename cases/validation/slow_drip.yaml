# Water gathers under a flat-ended needle of 1 mm radius for over a minute, and then falls in a few milliseconds.
scheme: sharp
geometry: axisymmetric
parameters:
  per_radius: 16
liquid: water
spacing: 1mm / per_radius
gravity: [0, 0, -9.81 m/s^2]
fill:
  - sphere: {center: [0, 0, 0], radius: 0.99 mm}
walls:
  - name: needle
    cylinder: {from: [0, 0, 0], to: [0, 0, 5 mm], radius: 1 mm}
    contact_angle: 45
inlets:
  - center: [0, 0, 0]
    direction: [0, 0, -1]
    radius: 0.6 mm
    flow_rate: 0.4e-9
time:
  end: 100 s
  stop_when: bodies > 1
output:
  series_every: 50 ms
