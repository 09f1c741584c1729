# A drop of water has surfactant on its upper part only. The layer spreads over the clean surface, which drives a
# vortex inside the drop and sets it ringing.
geometry: axisymmetric
liquid: water
spacing: 25 um
fill:
  - sphere: {center: [0, 0, 0], radius: 0.75 mm}
surfactant:
  initial: 1.5 umol/m^2 * (1 + tanh((z - 0.3 mm) / 0.1 mm))
  diffusivity: 1e-9 m^2/s
  langmuir: {saturation: 4 umol/m^2}
time:
  end: 30 ms
output:
  every: 1 ms
  series_every: 0.2 ms
