# A quarter of a 1 mm drop of water hits a floor. The Weber number is density speed^2 radius / tension.
scheme: sharp
parameters:
  weber: 20
  angle: 90
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 1 mPa s
  surface_tension: 72 mN/m
spacing: 1mm / per_radius
domain: {min: [0, 0, -5 mm], max: [10 mm, 10 mm, 15 mm], mirror: [x, y]}
fill:
  - sphere: {center: [0, 0, 1.2 mm], radius: 1 mm}
    velocity: [0, 0, -sqrt(weber * 0.072)]
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: angle
time:
  end: 15 ms
output:
  every: 0.5 ms
  series_every: 0.25 ms
