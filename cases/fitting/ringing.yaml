# A free drop is let go from the shape r = radius (1 + stretch P2), to be fitted: see docs/python.md.
geometry: axisymmetric
parameters: {radius: 1 mm, stretch: 0.03}
liquid:
  density: 1000 kg/m^3
  viscosity: 10 mPa s           # first guesses
  surface_tension: 30 mN/m
spacing: 0.05 mm
fill:
  - formula:
      inside: sqrt(x^2 + y^2 + z^2) < radius * (1 + stretch * (1.5 * z^2 / (x^2 + y^2 + z^2 + 1e-30) - 0.5))
      min: [-1.1 * radius, -1.1 * radius, -1.1 * radius]
      max: [1.1 * radius, 1.1 * radius, 1.1 * radius]
    volume: 4 / 3 * pi * radius^3
time: {end: 50 ms}
