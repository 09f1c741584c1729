# A planar column of water, twice as high as it is wide, collapses along a dry floor. The width is that of one
# of the experiments of Martin and Moyce (1952).
scheme: sharp
parameters:
  width: 57.15 mm
  across: 40
liquid:
  density: 1000 kg/m^3
  viscosity: 1 mPa s
  surface_tension: 0
spacing: width / across
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [-width, 0, -width], max: [10 * width, 2 * width / across, 5 * width], periodic: [y]}
fill:
  - box: {min: [0, 0, 0], max: [width, width, 2 * width]}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
  - name: back
    plane: {point: [0, 0, 0], normal: [1, 0, 0]}
time:
  end: 220 ms
output:
  every: 10 ms
  series_every: 5 ms
