# A drop of water grows slowly under a needle, as in a tensiometer.
# It ends at 25 uL, a little short of falling. The section alone is simulated, so a fine spacing costs little.
geometry: axisymmetric
liquid: water
spacing: 0.06 mm
gravity: [0, 0, -9.81 m/s^2]
walls:
  - name: needle
    cylinder: {from: [0, 0, 0], to: [0, 0, 3 mm], radius: 1 mm}
    contact_angle: 50         # the end is wetted, and the line holds on to its rim
fill:
  - sphere: {center: [0, 0, 0], radius: 0.99 mm}
inlets:
  - center: [0, 0, 0]
    direction: [0, 0, -1]
    radius: 0.8 mm
    flow_rate: "t < 0.5 s ? 72 uL/s * sin(pi * t / 0.5 s) : 0"
time:
  end: 0.6 s
