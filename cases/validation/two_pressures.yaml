# A quarter of a full pipe between two reservoirs.
parameters:
  per_radius: 10
  bore: 1 mm        # radius
  length: 10 mm
  drop: 100 Pa
liquid:
  density: 1000 kg/m^3
  viscosity: 0.02 Pa s
  surface_tension: 0.072 N/m
spacing: bore / per_radius
domain: {min: [0, 0, -1 m], mirror: [x, y]}
fill:
  - cylinder: {from: [0, 0, 0], to: [0, 0, length], radius: bore}
walls:
  - name: pipe
    difference:
      - cylinder: {from: [0, 0, -bore], to: [0, 0, length + bore], radius: 2 * bore}
      - cylinder: {from: [0, 0, 0], to: [0, 0, length], radius: bore}
inlets:
  - {name: high, center: [0, 0, 0], direction: [0, 0, 1], radius: bore, pressure: 50 Pa + drop}
  - {name: low, center: [0, 0, length], direction: [0, 0, -1], radius: bore, pressure: 50 Pa}
time:
  end: 0.2 s
