# A bubble rises through a viscous liquid, and bursts at the surface.
# pockets.csv follows it until then. Its cavity collapses into a jet.
geometry: axisymmetric
parameters:
  radius: 1.5 mm
  width: 6 mm       # of the glass, from the axis
  depth: 10 mm
liquid:             # water with about 60% of glycerol
  density: 1150 kg/m^3
  viscosity: 11 mPa s
  surface_tension: 68 mN/m
spacing: radius / 16
gravity: [0, 0, -9.81 m/s^2]
domain: {max: [1 m, 1 m, 15 mm]}
fill:
  - difference:
      - cylinder: {from: [0, 0, -depth], to: [0, 0, 0], radius: width}
      - sphere: {center: [0, 0, -depth + 2 * radius], radius: radius}
walls:
  - name: glass
    difference:
      - cylinder: {from: [0, 0, -depth - 0.5mm], to: [0, 0, 2 mm], radius: width + 0.5mm}
      - cylinder: {from: [0, 0, -depth], to: [0, 0, 3 mm], radius: width}
time:
  end: 90 ms
output:
  every: 1 ms
