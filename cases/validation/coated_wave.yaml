# A standing wave of 1 mm is released from rest under a layer of surfactant. The coated surface has a tension of 0.01 N/m.
geometry: planar
parameters:
  per_wavelength: 64
  elasticity: 0.2   # over the tension
liquid:
  density: 1000 kg/m^3
  viscosity: 0.001 Pa s
  surface_tension: 0.01 N/m * (1 + elasticity)
surfactant:
  initial: 1 umol/m^2
  linear: {slope: elasticity * 0.01 N/m / (1 umol/m^2)}
  least_tension: 1 mN/m
spacing: 1mm / per_wavelength
domain: {min: [0, -1 m, -1 mm], max: [1 mm, 1 m, 1 mm], periodic: [x]}
fill:
  - formula:
      inside: z < 0.008mm * cos(2 * pi * x / 1mm)
      min: [-0.2 mm, -0.2 mm, -0.8 mm]
      max: [1.2 mm, 0.2 mm, 0.1 mm]
walls:
  - name: floor
    plane: {point: [0, 0, -0.625 mm], normal: [0, 0, 1]}
    slip: free
time:
  end: 16 ms
output:
  every: 2 ms
  series_every: 0.2 ms
