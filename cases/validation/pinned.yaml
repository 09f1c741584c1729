# A quarter of a weightless half ball of water rings, while hysteresis pins its line. On a rod of the same radius,
# set by `rod: 1`, the edge pins it instead.
scheme: sharp
parameters:
  per_radius: 20
  rod: 0
  stretching: 30    # 1/s
liquid: {density: 1000 kg/m^3, viscosity: 1 mPa s, surface_tension: 72 mN/m}
spacing: 1mm / per_radius
domain: {min: [0, 0, -1 mm], mirror: [x, y]}
fill:
  - intersection:
      - sphere: {center: [0, 0, 0], radius: 1 mm}
      - plane: {point: [0, 0, 0], normal: [0, 0, -1]}
    volume: pi / 6 * (1mm)^3
    velocity: [-stretching * x / 2, -stretching * y / 2, stretching * z]
walls:
  - name: stage
    cylinder: {from: [0, 0, -2 mm], to: [0, 0, 0], radius: "rod ? 1mm : 3mm"}
    contact_angle: {advancing: "rod ? 45 : 170", receding: "rod ? 45 : 10"}
time:
  end: 30 ms
output:
  every: 5 ms
  series_every: 0.25 ms
