# A quarter of an upright tube stands on a reservoir at the pressure of the open gas. With `sealed: 1` its top
# is closed.
parameters:
  per_radius: 8
  bore: 0.5 mm      # radius
  length: 14 mm
  filled: 1 mm
  angle: 60
  sealed: 0
liquid:
  density: 1000 kg/m^3
  viscosity: 0.02 Pa s
  surface_tension: 0.05 N/m
spacing: bore / per_radius
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [0, 0, -1 m], mirror: [x, y]}
fill:
  - cylinder: {from: [0, 0, 0], to: [0, 0, filled], radius: bore}
walls:
  - name: tube
    difference:
      - cylinder: {from: [0, 0, -bore], to: [0, 0, length + bore], radius: 2 * bore}
      - cylinder: {from: [0, 0, 0], to: [0, 0, length + 2 * bore * (1 - sealed)], radius: bore}
    contact_angle: {angle: angle, dynamic: none}
inlets:
  - {name: bath, center: [0, 0, 0], direction: [0, 0, 1], radius: bore, pressure: 0}
time:
  end: 3 s
