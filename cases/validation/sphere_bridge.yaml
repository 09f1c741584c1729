# An eighth of a weightless bridge of about 1.5 uL between two balls of 1.5 mm radius. It starts as a cylinder.
scheme: sharp
parameters:
  angle: 40
  gap: 0.5 mm
  per_radius: 20    # of the wetted circles, about 1 mm
  ball: 1.5 mm
  start: sqrt(sqrt((ball * gap)^2 + 2 * ball * 1.5e-9 / pi) - ball * gap)
liquid:
  density: 1000 kg/m^3
  viscosity: 0.03 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [0, 0, 0], mirror: [x, y, z]}
fill:
  - cylinder: {from: [0, 0, -ball], to: [0, 0, ball], radius: start}
walls:
  - name: upper
    sphere: {center: [0, 0, ball + gap / 2], radius: ball}
    contact_angle: {angle: angle, dynamic: none}
time:
  end: 200 ms
output:
  every: 25 ms
  series_every: 5 ms
