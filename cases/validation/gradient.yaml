# Half of a weightless drop runs along a floor toward the place that it wets best, at x = `best`.
scheme: sharp
parameters:
  best: 1.5 mm
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.02 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [-10 mm, 0, -1 mm], mirror: [y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {angle: "acosd(max(0.6 - ((x - best) / 3mm)^2, -0.5))", dynamic: none}
time:
  end: 350 ms
output:
  every: 25 ms
  series_every: 10 ms
