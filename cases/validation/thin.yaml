# Water one particle thick falls on a floor: a sheet, a thread or a lone particle, by the numbers of particles
# along x and y.
scheme: sharp
parameters:
  length: 20
  width: 20
  angle: 90
liquid:
  density: 1000 kg/m^3
  viscosity: 1 mPa s
  surface_tension: 72 mN/m
spacing: 0.1 mm
gravity: [0, 0, -9.81 m/s^2]
fill:
  - box: {min: [0, 0, 1 mm], max: [length * 0.1mm, width * 0.1mm, 1.1 mm]}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: angle
time:
  end: 30 ms
output:
  every: 1 ms
  series_every: 0.5 ms
