# Half a wave of a viscous thread thins, at an Ohnesorge number of 6. A slippery wall stands for its other mirror.
geometry: axisymmetric
parameters:
  per_radius: 30    # per millimetre
liquid:
  density: 1000 kg/m^3
  viscosity: 0.5 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [-1 m, -1 m, 0], mirror: [z]}
fill:
  - formula:
      inside: sqrt(x^2 + y^2) < 0.6mm - 0.35mm * cos(pi * z / 3mm)
      min: [-1 mm, -1 mm, -0.2 mm]
      max: [1 mm, 1 mm, 3.2 mm]
walls:
  - name: end
    plane: {point: [0, 0, 3 mm], normal: [0, 0, -1]}
    slip: free
time:
  end: 1 s
output:
  every: 50 ms
  series_every: 2 ms
