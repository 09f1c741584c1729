# Half a wave of a viscous thread thins, at an Ohnesorge number of 5. A slippery wall stands for its other mirror.
geometry: axisymmetric
parameters:
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.5 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
domain: {min: [-1 m, -1 m, 0], mirror: [z]}
fill:
  - formula:
      inside: sqrt(x^2 + y^2) < 0.9mm - 0.5mm * cos(pi * z / 4mm)
      min: [-1.5 mm, -1.5 mm, -0.2 mm]
      max: [1.5 mm, 1.5 mm, 4.2 mm]
walls:
  - name: end
    plane: {point: [0, 0, 4 mm], normal: [0, 0, -1]}
    slip: free
time:
  end: 1 s
output:
  every: 50 ms
  series_every: 4 ms
