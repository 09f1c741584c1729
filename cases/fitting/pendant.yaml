# A drop hangs from a needle, to be fitted to pendant.csv: see docs/python.md.
geometry: axisymmetric
liquid:
  density: 1000 kg/m^3
  viscosity: 0.15 Pa s          # it only hastens the way to rest
  surface_tension: 140 mN/m     # a first guess
spacing: 0.0625 mm
gravity: [0, 0, -9.81 m/s^2]
walls:
  - name: needle
    cylinder: {from: [0, 0, 0], to: [0, 0, 3 mm], radius: 1 mm}
    contact_angle: {angle: 70, dynamic: none}   # the line holds on to the rim
fill:
  - sphere: {center: [0, 0, -1.35 mm], radius: 1.68 mm}
    volume: 20 uL
time: {end: 2 s, stop_when_steady: true}
