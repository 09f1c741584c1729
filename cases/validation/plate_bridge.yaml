# A quarter of a weightless bridge of 2 uL between plates 1 mm apart. It starts as a cylinder.
scheme: sharp
parameters:
  angle: 60
  across: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.03 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / across
domain: {min: [0, 0, -1 mm], mirror: [x, y]}
fill:
  - cylinder: {from: [0, 0, 0], to: [0, 0, 1 mm], radius: sqrt(2e-6 / pi)}
walls:
  - name: lower
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {angle: angle, dynamic: none}
  - name: upper
    plane: {point: [0, 0, 1 mm], normal: [0, 0, -1]}
    contact_angle: {angle: angle, dynamic: none}
time:
  end: 150 ms
output:
  every: 25 ms
  series_every: 5 ms
