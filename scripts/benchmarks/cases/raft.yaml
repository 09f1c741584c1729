# A square of balls floats on water in a periodic bath, and draws together.
parameters:
  side: 10
liquid: water
spacing: 0.25 mm
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [0, 0, -1 m], max: [side * 3.5mm, side * 3.5mm, 1 m], periodic: [x, y]}
fill:
  - box: {min: [-1 mm, -1 mm, -2.5 mm], max: [1 m, 1 m, 0]}
walls:
  - {name: floor, plane: {point: [0, 0, -2.5 mm], normal: [0, 0, 1]}}
  - name: ball
    sphere: {center: [1 mm, 1 mm, 0], radius: 1 mm}
    repeat: {count: [side, side, 1], pitch: [3.2 mm, 3.2 mm, 0]}
    contact_angle: 100
    motion: {free: {density: 2000 kg/m^3}}
time: {end: 30 ms}
output: {every: 30 ms, series_every: 10 ms}
