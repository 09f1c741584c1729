# A free drop of water dries in still air.
parameters:
  per_radius: 20
liquid: water
spacing: 0.5mm / per_radius
domain: {min: [0, 0, 0], mirror: [x, y, z]}
fill:
  - sphere: {center: [0, 0, 0], radius: 0.5 mm}
evaporation:
  diffusion: {diffusivity: 2.4e-5 m^2/s, saturation: 0.0173 kg/m^3, humidity: 0.4}
time:
  end: 10 min
output:
  series_every: 5 s
