# A quarter of a line of four drops of ink, which overlap on a plate, merge and dry. The ends dry fastest, since no
# neighbour shields them, and collect the most pigment.
parameters:
  pitch: 70 um
liquid: water
spacing: 5 um
domain: {min: [0, 0, -1 mm], mirror: [x, y]}
walls:
  - name: plate
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: 75, receding: 0}
fill:
  - sphere: {center: [pitch / 2, 0, 0], radius: 40 um}
    repeat: {count: [2, 1, 1], pitch: [pitch, 0, 0]}
evaporation:
  diffusion: {humidity: 0.4}
solutes:
  - name: pigment
    diffusivity: 5e-11 m^2/s
    initial: 50 g/L
    deposit_above: 150 g/L
time:
  end: 10 s                     # it stops once the line is dry
output:
  every: 250 ms
  series_every: 25 ms
