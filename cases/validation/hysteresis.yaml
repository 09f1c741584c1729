# Half a ball of 1 mm radius on a floor with hysteresis. A push along x may be brought up over the first 50 ms;
# about 4 m/s^2 makes the drop slide.
scheme: sharp
parameters:
  advancing: 105
  receding: 75
  push: 0           # m/s^2
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
gravity: ["push * sind(90 * min(t / 50ms, 1))^2", 0, 0]
domain: {min: [-10 mm, 0, -1 mm], mirror: [y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: advancing, receding: receding, dynamic: none}
time:
  end: 300 ms
output:
  every: 50 ms
  series_every: 10 ms
