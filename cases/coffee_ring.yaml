# A 1 uL drop of coffee dries on glass that pins its line. The edge dries fastest, the flow that feeds it carries
# the grounds there, and they stay as a ring. See deposits.csv, and the map in the report.
geometry: axisymmetric
parameters:
  humidity: 0.4
liquid: water
spacing: 35 um
gravity: [0, 0, -9.81]
walls:
  - name: glass
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: 70, receding: 0}
fill:
  - cap: {wall: glass, volume: 1 uL, angle: 50}
evaporation:
  diffusion: {humidity: humidity}
solutes:
  - name: grounds
    diffusivity: 1e-10 m^2/s
    initial: 10 g/L
    deposit_above: 30 g/L       # where they jam; real ones do so in a layer far thinner than the spacing
time:
  end: 20 min                   # it stops once the drop is dry
output:
  every: 1 min
  series_every: 5 s
