# A quarter of a bore of glycerol is drawn down by 1 mm, which takes 3.7 kPa: far less than a vacuum.
scheme: sharp
parameters:
  per_radius: 12
  speed: 20 mm/s
liquid: glycerol
spacing: 0.5mm / per_radius
domain: {min: [0, 0, -5 mm], mirror: [x, y]}
fill:
  - cylinder: {from: [0, 0, -4 mm], to: [0, 0, 0], radius: 0.5 mm}
walls:
  - name: barrel
    difference:
      - box: {min: [-2 mm, -2 mm, -5 mm], max: [2 mm, 2 mm, 1 mm]}
      - cylinder: {from: [0, 0, -4 mm], to: [0, 0, 2 mm], radius: 0.5 mm}
    contact_angle: 60
inlets:
  - name: pump
    center: [0, 0, -4 mm]
    direction: [0, 0, 1]
    radius: 0.5 mm
    speed: -speed * min(1, t / 5ms)
time:
  end: 1mm / speed + 2.5ms
output:
  every: 10 ms
  series_every: 2.5 ms
