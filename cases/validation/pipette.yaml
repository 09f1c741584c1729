# A piston pushes a plug of liquid along a tube by way of the air between them, and then stops.
geometry: axisymmetric
parameters:
  per_radius: 10
liquid:
  density: 1000 kg/m^3
  viscosity: 0.005 Pa s
  surface_tension: 0.07 N/m
spacing: 1mm / per_radius
fill:
  - cylinder: {from: [0, 0, 3 mm], to: [0, 0, 6 mm], radius: 1 mm}
walls:
  - name: tube
    difference:
      - cylinder: {from: [0, 0, -5 mm], to: [0, 0, 15 mm], radius: 2 mm}
      - cylinder: {from: [0, 0, -6 mm], to: [0, 0, 16 mm], radius: 1 mm}
  - name: piston
    cylinder: {from: [0, 0, 10 mm], to: [0, 0, 12 mm], radius: 1 mm}
    motion: {velocity: [0, 0, "t < 0.1s ? -0.02m/s : 0"]}
time:
  end: 0.15 s
