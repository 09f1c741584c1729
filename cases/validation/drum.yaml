# Water turns with the drum that it fills, as one rigid body. Nothing should change.
scheme: sharp
parameters:
  per_radius: 16
  radius: 4.8 mm
  rate: 50          # 1/s
liquid: {density: 1000 kg/m^3, viscosity: 1 mPa s, surface_tension: 72 mN/m}
spacing: radius / per_radius
domain:
  min: [-2 * radius, -2 * radius, 0]
  max: [2 * radius, 2 * radius, 2 * radius / per_radius]
  periodic: [z]
fill:
  - cylinder: {from: [0, 0, -radius], to: [0, 0, radius], radius: radius}
    velocity: [-rate * y, rate * x, 0]
walls:
  - name: drum
    difference:
      - cylinder: {from: [0, 0, -radius], to: [0, 0, radius], radius: 1.7 * radius}
      - cylinder: {from: [0, 0, -2 * radius], to: [0, 0, 2 * radius], radius: radius}
    motion: {angular_velocity: [0, 0, rate * 1 rad/s]}
time:
  end: 500 ms
output:
  every: 100 ms
  series_every: 25 ms
