# An eighth of a bubble in the middle of a weightless drop of water. Its gas starts at `start` times the
# pressure outside.
parameters:
  per_radius: 10
  radius: 1 mm
  outer: 2 mm
  ambient: 1 atm
  start: 1
liquid: water
spacing: radius / per_radius
gas: {pressure: ambient, exponent: 1.4, initial_pressure: start * ambient}
domain: {min: [0, 0, 0], mirror: [x, y, z]}
fill:
  - difference:
      - sphere: {center: [0, 0, 0], radius: outer}
      - sphere: {center: [0, 0, 0], radius: radius}
time:
  end: 20 ms
