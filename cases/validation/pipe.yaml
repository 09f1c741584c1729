# Half a pipe, full of a viscous liquid up to `filled`, is fed or drained through a disc on its closed end.
# It may be tilted about y, and carried along at the velocity `carried` in x and in z.
scheme: sharp
parameters:
  per_radius: 8
  bore: 1.85 mm     # radius
  mouth: 1          # the disc's radius over the bore's
  speed: 0.1 m/s    # mean, in the bore
  filled: 10 mm
  tilt: 0
  carried: 0 m/s
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.072 N/m
spacing: bore / per_radius
domain: {min: [-1 m, 0, -1 m], mirror: [y]}
fill:
  - cylinder: {from: [0, 0, 0], to: [filled * cosd(tilt), 0, filled * sind(tilt)], radius: bore}
    velocity: [carried, 0, carried]
walls:
  - name: pipe
    difference:
      - cylinder: {from: [-5mm * cosd(tilt), 0, -5mm * sind(tilt)], to: [30mm * cosd(tilt), 0, 30mm * sind(tilt)], radius: 4 mm}
      - cylinder: {from: [0, 0, 0], to: [31mm * cosd(tilt), 0, 31mm * sind(tilt)], radius: bore}
    motion: {velocity: [carried, 0, carried]}
inlets:
  - center: [0, 0, 0]
    direction: [cosd(tilt), 0, sind(tilt)]
    radius: mouth * bore
    flow_rate: speed * pi * bore^2
time:
  end: 80 ms
output:
  every: 20 ms
  series_every: 1 ms
