# A small drop of warm, salty, soapy water dries fast.
liquid: {name: water, surface_tension: 72 mN/m - 0.15 mN/m/K * (T - 20 degC)}
spacing: 0.1 mm
domain: {min: [-1, 0, -1], mirror: [y]}
fill:
  - sphere: {center: [0, 0, 0], radius: 0.8 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: 110, receding: 20}
heat:
  latent_heat: 50 kJ/kg
  walls: [{name: floor, value: 40 degC}]
solutes:
  - {name: salt, diffusivity: 1e-7, initial: 10 g/L, deposit_above: 11 g/L}
surfactant: {initial: 1 umol/m^2, langmuir: {saturation: 4 umol/m^2}}
evaporation:
  diffusion: {humidity: 0.2, diffusivity: 0.15}
time: {end: 20 ms}
output: {every: 10 ms, series_every: 10 ms}
