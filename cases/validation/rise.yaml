# Liquid rises between two plates 1 mm apart that dip into a trough. The flow is planar, and x = 0 is midway
# between the plates. The side of the trough meets the liquid at 90 degrees, so it lifts nothing.
scheme: sharp
parameters:
  angle: 60
  level: 2 mm
  per_radius: 20    # of the meniscus, which is 1 mm at 60 and 120 degrees
liquid:
  density: 1000 kg/m^3
  viscosity: 0.005 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
gravity: [0, 0, -5 m/s^2]
domain: {min: [0, 0, -1 mm], max: [4 mm, 2mm / per_radius, 8 mm], periodic: [y], mirror: [x]}
fill:
  - box: {min: [0, 0, 0], max: [2.9 mm, 1 mm, level]}
walls:
  - name: plate
    box: {min: [0.5 mm, -5 mm, 0.7 mm], max: [0.9 mm, 5 mm, 6 mm]}
    contact_angle: angle
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
  - name: side
    plane: {point: [2.9 mm, 0, 0], normal: [-1, 0, 0]}
time:
  end: 600 ms
  stop_when_steady: true
output:
  every: 20 ms
  series_every: 5 ms
