# Flow from rest between two plates, driven by a body force (Blank, Nair and Pöschel).
# It tends to a parabola with a peak of 1.25 m/s. The paper fills a cube; the flow is the same all along y and
# z, so a few spacings of each will do.
scheme: csf
parameters:
  across: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 10 Pa s
  surface_tension: 0
spacing: 1m / across
gravity: [0, 0.1 m/s^2, 0]
domain:
  min: [-2 m, 0, 0]
  max: [2 m, 4m / across, 2m / across]
  periodic: [y, z]
fill:
  - box: {min: [-0.5 m, 0, 0], max: [0.5 m, 1 m, 1 m]}
walls:
  - name: left
    plane: {point: [-0.5 m, 0, 0], normal: [1, 0, 0]}
  - name: right
    plane: {point: [0.5 m, 0, 0], normal: [-1, 0, 0]}
time:
  end: 100 s
output:
  every: 10 s
  series_every: 2.5 s
csf:
  smoothing_ratio: 2
