# A quarter of a ball sinks along the axis of a closed tube that is full of a viscous liquid.
parameters:
  per_radius: 8
  radius: 1 mm
  bore: 2.5 mm      # radius
  density: 2500 kg/m^3
liquid:
  density: 1000 kg/m^3
  viscosity: 0.1 Pa s
  surface_tension: 0.02 N/m
spacing: radius / per_radius
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [0, 0, -1 m], mirror: [x, y]}
fill:
  - cylinder: {from: [0, 0, -5 mm], to: [0, 0, 5 mm], radius: bore}
walls:
  - name: body
    sphere: {center: [0, 0, 0.5 mm], radius: radius}
    motion: {free: {density: density}}
  - name: tube
    difference:
      - cylinder: {from: [0, 0, -6 mm], to: [0, 0, 6 mm], radius: bore + 1mm}
      - cylinder: {from: [0, 0, -5 mm], to: [0, 0, 5 mm], radius: bore}
time:
  end: 0.1 s
