# A quarter of a weightless drop on a solid ball. It starts at an angle of 70.5 degrees.
scheme: sharp
parameters:
  angle: 120
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [0, 0, -10 mm], mirror: [x, y]}
fill:
  - sphere: {center: [0, 0, 1.5 mm], radius: 1 mm}
walls:
  - name: ball
    sphere: {center: [0, 0, 0], radius: 1.5 mm}
    contact_angle: {angle: angle, dynamic: none}
time:
  end: 1 s
  stop_when_steady: true
output:
  every: 50 ms
  series_every: 5 ms
