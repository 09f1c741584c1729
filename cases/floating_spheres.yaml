# Two glass beads float on water, though they are denser, and draw each other in.
# One mirror plane lies between them and one runs through both, so half a bead is simulated.
parameters:
  radius: 1 mm
  apart: 4 mm       # their centres
liquid: water
spacing: radius / 6
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [0, 0, -1 m], mirror: [x, y]}
fill:
  - box: {min: [0, 0, -3 mm], max: [8 mm, 6 mm, 0]}
walls:
  - name: bead
    sphere: {center: [apart / 2, 0, 0.2 mm], radius: radius}
    contact_angle: 110
    motion: {free: {density: 2500 kg/m^3}}
  - name: dish
    difference:
      - box: {min: [-8.5 mm, -6.5 mm, -3.5 mm], max: [8.5 mm, 6.5 mm, 0.8 mm]}
      - box: {min: [-8 mm, -6 mm, -3 mm], max: [8 mm, 6 mm, 2 mm]}
time:
  end: 0.25 s
