# A layer of liquid lies on a square array of round pillars, of which one periodic cell is run. Gravity rises:
# in 0.1 s to that at which the flat layer's pressure would be 85% of the Cassie limit, then by 50% a second.
scheme: sharp
parameters:
  angle: 120
  per_pitch: 20
  radius: 0.3 mm
  depth: 0.4 mm
  limit: -0.01 * cosd(angle) * 2 * pi * radius / (1e-6 - pi * radius^2)
liquid:
  density: 1000 kg/m^3
  viscosity: 0.01 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_pitch
gravity: [0, 0, "-limit / (1000 * depth) * (0.8 * sind(900 * min(t, 0.1))^2 + 0.5 * t)"]
domain: {min: [-0.5 mm, -0.5 mm, -3 mm], max: [0.5 mm, 0.5 mm, 3 mm], periodic: [x, y]}
fill:
  - box: {min: [-1 mm, -1 mm, 0], max: [1 mm, 1 mm, depth]}
walls:
  - name: pillars
    cylinder: {from: [-1 mm, -1 mm, -4 mm], to: [-1 mm, -1 mm, 0], radius: radius}
    repeat: {count: [3, 3, 1], pitch: [1 mm, 1 mm, 0]}
    contact_angle: {angle: angle, dynamic: none}
time:
  end: 1 s
output:
  every: 50 ms
  series_every: 10 ms
