# An inlet fills a dry pipe. The run is short, so its default rows of measurements weigh heavily.
liquid: {density: 1000 kg/m^3, viscosity: 0.05 Pa s, surface_tension: 72 mN/m}
spacing: 0.3 mm
walls:
  - name: pipe
    difference:
      - cylinder: {from: [0, 0, -3 mm], to: [0, 0, 18 mm], radius: 3.5 mm}
      - cylinder: {from: [0, 0, -4 mm], to: [0, 0, 19 mm], radius: 1.8 mm}
inlets:
  - {center: [0, 0, 0], direction: [0, 0, 1], radius: 1.8 mm, speed: 100 mm/s}
time: {end: 80 ms}
