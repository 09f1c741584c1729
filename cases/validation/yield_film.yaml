# A film 2 mm deep, with a yield stress, is drawn along a plate by gravity.
geometry: planar
parameters:
  deep: 20
  index: 1
  plug: 0.5         # its share of the depth; from 1 on nothing flows
liquid:
  density: 1000 kg/m^3
  viscosity:
    herschel_bulkley: {yield_stress: plug * 10 Pa, consistency: 0.2 * 25^(1 - index), index: index}
  surface_tension: 0.03
spacing: 2mm / deep
gravity: [5, 0, -8]
domain: {min: [0, -1 mm, -1 mm], max: [16mm / deep, 1 mm, 4 mm], periodic: [x]}
fill:
  - box: {min: [0, -1 mm, 0], max: [16mm / deep, 1 mm, 2 mm]}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
time:
  end: 300 ms
output:
  series_every: 10 ms
