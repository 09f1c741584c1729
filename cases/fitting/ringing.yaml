# A free drop is let go from a slight stretch, to be fitted: see docs/python.md.
geometry: axisymmetric
parameters: {radius: 1 mm, stretch: 0.03}
liquid:
  density: 1000 kg/m^3
  viscosity: 10 mPa s           # first guesses
  surface_tension: 30 mN/m
spacing: 0.05 mm
fill:
  - ellipsoid:
      center: [0, 0, 0]
      radii: [radius / sqrt(1 + stretch), radius / sqrt(1 + stretch), radius * (1 + stretch)]
    volume: 4 / 3 * pi * radius^3
time: {end: 50 ms}
