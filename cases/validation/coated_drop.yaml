# A drop of 1 mm radius rings under a layer of surfactant. The coated surface has a tension of 0.01 N/m.
parameters:
  per_radius: 20
  elasticity: 0.2   # over the tension
  stretch: 0.03
liquid:
  density: 1000 kg/m^3
  viscosity: 0.002 Pa s
  surface_tension: 0.01 N/m * (1 + elasticity)
surfactant:
  initial: 1 umol/m^2
  linear: {slope: elasticity * 0.01 N/m / (1 umol/m^2)}
  least_tension: 1 mN/m
spacing: 1mm / per_radius
domain: {min: [0, 0, 0], mirror: [x, y, z]}
fill:
  - ellipsoid:
      center: [0, 0, 0]
      radii: [1mm / sqrt(1 + stretch), 1mm / sqrt(1 + stretch), 1mm * (1 + stretch)]
time:
  end: 90 ms
output:
  every: 10 ms
  series_every: 1 ms
