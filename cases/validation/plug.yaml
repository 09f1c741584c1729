# Half a channel 2 mm wide holds a liquid that all but has a yield stress of 10 Pa, so its core moves as a plug.
scheme: sharp
parameters:
  across: 24
liquid:
  density: 1000 kg/m^3
  viscosity:
    carreau: {zero_shear: 1000 Pa s, infinite_shear: 0.1 Pa s, time: 100 s, index: 0}
  surface_tension: 0
spacing: 2mm / across
gravity: [20, 0, 0]
domain: {min: [0, 0, 0], max: [12mm / across, 4mm / across, 2 mm], periodic: [x, y], mirror: [z]}
fill:
  - box: {min: [0, 0, 0], max: [1 mm, 1 mm, 1 mm]}
walls:
  - name: upper
    plane: {point: [0, 0, 1 mm], normal: [0, 0, -1]}
time:
  end: 1 s
output:
  every: 100 ms
  series_every: 10 ms
