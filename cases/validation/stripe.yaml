# A planar drop is pushed ever harder against a stripe that repels it, from x = 0 on. The push is that which, at
# rest, would raise its front to a given angle: quickly to 15 degrees short of the stripe's, then by 50 degrees a
# second.
scheme: sharp
parameters:
  angle: 60
  stripe: 110
  per_radius: 20
  area: pi / 2 * 1e-6
  arc: sqrt(area / (angle * pi / 180 - sind(angle) * cosd(angle)))
  push: 0.01 / (1000 * area)    # tension over density and area
liquid:
  density: 1000 kg/m^3
  viscosity: 0.01 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
gravity:
  - "push * (cosd(angle) - cosd(angle + (stripe - angle - 15) * sind(900 * min(t, 0.1))^2 + 50 * max(t - 0.1, 0)))"
  - 0
  - 0
domain: {min: [-10 mm, 0, -10 mm], max: [10 mm, 2mm / per_radius, 10 mm], periodic: [y]}
fill:
  - cylinder:
      from: [-arc * sind(angle), -5 mm, -arc * cosd(angle)]
      to: [-arc * sind(angle), 5 mm, -arc * cosd(angle)]
      radius: arc
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {angle: "x > 0 and x < 1mm ? stripe : angle", dynamic: none}
time:
  end: 700 ms
output:
  every: 20 ms
  series_every: 5 ms
