# A quarter of an endless thread of 1 mm radius. A faint wave of speed, 9 mm long, grows until the thread breaks.
scheme: sharp
parameters:
  per_radius: 20
  wavenumber: 2 * pi / 0.009
  kick: 0.001       # m/s
liquid:
  density: 1000 kg/m^3
  viscosity: 0.01 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [0, 0, 0], max: [5 mm, 5 mm, 9 mm], periodic: [z], mirror: [x, y]}
fill:
  - cylinder: {from: [0, 0, -1 mm], to: [0, 0, 10 mm], radius: 1 mm}
    velocity:
      - kick * wavenumber * x / 2 * cos(wavenumber * z)
      - kick * wavenumber * y / 2 * cos(wavenumber * z)
      - -kick * sin(wavenumber * z)
time:
  end: 400 ms
output:
  every: 10 ms
  series_every: 2.5 ms
