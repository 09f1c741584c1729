# Water rises in a glass tube that stands on a reservoir.
# It overshoots, swings, and ends at Jurin's height, 2 tension cos(angle) / (density g bore) = 21.4 mm.
geometry: axisymmetric
parameters:
  bore: 0.6 mm      # radius
liquid: water
spacing: bore / 8
gravity: [0, 0, -9.81 m/s^2]
# A column of no length would have no inertia, and its first rush would grow as the spacing shrinks.
fill:
  - cylinder: {from: [0, 0, 0], to: [0, 0, 2 mm], radius: bore}
walls:
  - name: tube
    difference:
      - cylinder: {from: [0, 0, -0.5 mm], to: [0, 0, 35 mm], radius: bore + 0.5mm}
      - cylinder: {from: [0, 0, 0], to: [0, 0, 36 mm], radius: bore}
    contact_angle: 30
inlets:
  - {name: bath, center: [0, 0, 0], direction: [0, 0, 1], radius: bore, pressure: 0}
time:
  end: 0.7 s
