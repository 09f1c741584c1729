# A cap of the volume of half a 1 mm ball, which starts at one angle and relaxes to another, on a plane that may
# be tilted about y.
scheme: sharp
parameters:
  angle: 60
  start: 90
  tilt: 0
  per_radius: 20
  ball: 1mm * (2 / (2 - 3 * cosd(start) + cosd(start)^3))^(1 / 3)
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
fill:
  - sphere: {center: [0, 0, -ball * cosd(start)], radius: ball}
    rotate: {axis: [0, 1, 0], angle: tilt}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [sind(tilt), 0, cosd(tilt)]}
    contact_angle: angle
time:
  end: 2 s
  stop_when_steady: true
output:
  every: 50 ms
  series_every: 5 ms
