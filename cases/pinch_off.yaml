# A thread of water breaks into drops, with a satellite between each two.
# One wavelength of an endless thread is simulated. drops.csv gives the size of each drop.
geometry: axisymmetric
parameters:
  radius: 0.2 mm
  wavelength: 10 * radius
liquid: water
spacing: radius / 16
domain: {min: [-1 mm, -1 mm, 0], max: [1 mm, 1 mm, wavelength], periodic: [z]}
fill:
  - cylinder: {from: [0, 0, -radius], to: [0, 0, wavelength + radius], radius: radius}
    velocity: [0, 0, 0.03 m/s * sin(2 * pi * z / wavelength)]
time:
  end: 5 ms
output:
  every: 0.1 ms
