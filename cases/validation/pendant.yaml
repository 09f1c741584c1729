# A ball of water sags from the rim of a needle of 1 mm radius. Its added viscosity only hastens that.
geometry: axisymmetric
parameters:
  per_radius: 12
  volume: 20 uL
liquid:
  density: 1000 kg/m^3
  viscosity: 0.1 Pa s
  surface_tension: 0.072 N/m
spacing: 1mm / per_radius
gravity: [0, 0, -9.81 m/s^2]
walls:
  - name: needle
    cylinder: {from: [0, 0, 0], to: [0, 0, 3 mm], radius: 1 mm}
    contact_angle: {angle: 55, dynamic: none}
fill:
  - sphere: {center: [0, 0, -1.35 mm], radius: 1.68 mm}
    volume: volume
time:
  end: 1 s
  stop_when_steady: true
output:
  every: 20 ms
  series_every: 2 ms
