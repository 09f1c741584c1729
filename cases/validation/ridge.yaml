# Half a cylinder relaxes to its contact angle. One side of it is enough.
geometry: planar
parameters:
  angle: 60
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [0, -1 m, -1 m], mirror: [x]}
fill:
  - cylinder: {from: [0, -1 mm, 0], to: [0, 1 mm, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {angle: angle, dynamic: none}
time:
  end: 0.6 s
output:
  every: 50 ms
  series_every: 5 ms
