# A ball is let go with its centre in the surface of a round bath.
geometry: axisymmetric
parameters:
  per_radius: 10
  radius: 1 mm
  density: 500 kg/m^3
  angle: 90
  width: 8 mm       # of the bath, from the axis
  depth: 3.5 mm
liquid:
  density: 1000 kg/m^3
  viscosity: 0.03 Pa s
  surface_tension: 0.025 N/m
spacing: radius / per_radius
gravity: [0, 0, -9.81 m/s^2]
fill:
  - cylinder: {from: [0, 0, -depth], to: [0, 0, 0], radius: width}
walls:
  - name: body
    sphere: {center: [0, 0, 0], radius: radius}
    contact_angle: {angle: angle, dynamic: none}
    motion: {free: {density: density}}
  - name: bath
    difference:
      - cylinder: {from: [0, 0, -depth - 1mm], to: [0, 0, 3 mm], radius: width + 1mm}
      - cylinder: {from: [0, 0, -depth], to: [0, 0, 4 mm], radius: width}
    contact_angle: {angle: 90, dynamic: none}
time:
  end: 0.4 s
