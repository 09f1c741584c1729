# Half of a drop of 2.1 uL settles on a level plate, which then tilts until the drop slides: by 21 degrees in
# the first 0.2 s, and after that by 15 degrees a second. The plate stays put and gravity turns.
scheme: sharp
parameters:
  per_radius: 16
liquid:
  density: 1000 kg/m^3
  viscosity: 0.01 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
gravity:
  - "9.81 * sind(18 * sind(90 * min(t / 0.2, 1))^2 + 15 * t)"
  - 0
  - "-9.81 * cosd(18 * sind(90 * min(t / 0.2, 1))^2 + 15 * t)"
domain: {min: [-10 mm, 0, -1 mm], mirror: [y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: 100, receding: 70, dynamic: none}
time:
  end: 1.5 s
  settle_first: true
  stop_when: t > 0.25 and velocity_x > 0.003
output:
  every: 50 ms
  series_every: 10 ms
