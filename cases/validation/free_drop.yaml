# A free drop of 1 mm radius, which may start stretched along z, stretching, moving or spinning.
scheme: sharp
parameters:
  per_radius: 20
  stretch: 0
  stretching: 0     # 1/s
  speed: 0          # m/s, along (2, 1, 2)
  spin: 0           # rad/s, about (1, 2, 2)
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
fill:
  - ellipsoid:
      center: [0, 0, 0]
      radii: [1mm / sqrt(1 + stretch), 1mm / sqrt(1 + stretch), 1mm * (1 + stretch)]
    velocity:
      - (2 * speed + spin * (2 * z - 2 * y)) / 3 - stretching * x / 2
      - (speed + spin * (2 * x - z)) / 3 - stretching * y / 2
      - (2 * speed + spin * (y - 2 * x)) / 3 + stretching * z
time:
  end: 100 ms
output:
  every: 10 ms
  series_every: 5 ms
