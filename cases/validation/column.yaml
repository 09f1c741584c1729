# A planar column of liquid 20 mm deep, at rest under gravity with no surface tension. The side walls and the
# lid are brought in by their parameters.
scheme: sharp
parameters:
  half_width: 5 mm
  lid: 40 mm
liquid:
  density: 1000 kg/m^3
  viscosity: 0.1 Pa s
  surface_tension: 0
spacing: 1 mm
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [-20 mm, 0, -20 mm], max: [20 mm, 2 mm, 60 mm], periodic: [y]}
fill:
  - box: {min: [-20 mm, 0, 0], max: [20 mm, 2 mm, 20 mm]}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
  - name: left
    plane: {point: [-half_width, 0, 0], normal: [1, 0, 0]}
  - name: right
    plane: {point: [half_width, 0, 0], normal: [-1, 0, 0]}
  - name: lid
    plane: {point: [0, 0, lid], normal: [0, 0, -1]}
time:
  end: 2 s
output:
  every: 200 ms
  series_every: 50 ms
