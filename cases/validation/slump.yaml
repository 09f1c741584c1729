# Half a bar of paste slumps on a plate, until its weight no longer overcomes its yield stress. It ends about
# 10 mm high and twenty times as wide.
geometry: planar
parameters:
  per_height: 12
liquid:
  density: 1000 kg/m^3
  viscosity:
    herschel_bulkley: {yield_stress: 2.5 Pa, consistency: 0.5 Pa s}
  surface_tension: 0
spacing: 10mm / per_height
gravity: [0, 0, -9.81]
domain: {min: [0, -1 m, -1 m], mirror: [x]}
fill:
  - box: {min: [-65 mm, -1 m, 0], max: [65 mm, 1 m, 20 mm]}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
time:
  end: 60 s
output:
  series_every: 1 s
