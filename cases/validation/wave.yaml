# A standing wave of 1 mm is released from rest, on liquid that is as good as deep. The run lasts three periods.
geometry: planar
parameters:
  per_wavelength: 48
liquid:
  density: 1000 kg/m^3
  viscosity: 0.002 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_wavelength
domain: {min: [0, -1 m, -1 mm], max: [1 mm, 1 m, 1 mm], periodic: [x]}
fill:
  - formula:
      inside: z < 0.015mm * cos(2 * pi * x / 1mm)
      min: [-0.2 mm, -0.2 mm, -0.8 mm]
      max: [1.2 mm, 0.2 mm, 0.1 mm]
walls:
  - name: floor
    plane: {point: [0, 0, -0.625 mm], normal: [0, 0, 1]}
    slip: free
time:
  end: 12 ms
output:
  every: 1 ms
  series_every: 0.2 ms
