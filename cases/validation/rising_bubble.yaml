# A bubble rises slowly along the axis of a tube of a viscous liquid.
geometry: axisymmetric
parameters:
  per_radius: 10
  radius: 1 mm
  bore: 2.5 mm      # radius
liquid:
  density: 1000 kg/m^3
  viscosity: 0.1 Pa s
  surface_tension: 0.07 N/m
spacing: radius / per_radius
gravity: [0, 0, -9.81 m/s^2]
fill:
  - difference:
      - cylinder: {from: [0, 0, -5 mm], to: [0, 0, 5 mm], radius: bore}
      - sphere: {center: [0, 0, -1 mm], radius: radius}
walls:
  - name: tube
    difference:
      - cylinder: {from: [0, 0, -6 mm], to: [0, 0, 7 mm], radius: bore + 1mm}
      - cylinder: {from: [0, 0, -5 mm], to: [0, 0, 8 mm], radius: bore}
time:
  end: 0.15 s
