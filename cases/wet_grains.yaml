# A bridge of water holds two glass beads together.
# The pull is -4 times upper.force_z, since a quarter is run. For force against gap:
#     isph sweep wet_grains.yaml --vary parameters.gap=0.1mm,0.2mm,0.3mm,0.4mm
parameters:
  gap: 0.2 mm
  bead: 1 mm                  # the radius
liquid:
  density: 998 kg/m^3
  viscosity: 50 mPa s         # the force at rest does not depend on it, and water would ring for long
  surface_tension: 72 mN/m
spacing: 0.025 mm
domain: {min: [0, 0, -2 mm], mirror: [x, y]}
walls:
  - name: lower
    sphere: {center: [0, 0, -bead - gap / 2], radius: bead}
    contact_angle: {angle: 30, dynamic: none}
  - name: upper
    sphere: {center: [0, 0, bead + gap / 2], radius: bead}
    contact_angle: {angle: 30, dynamic: none}
fill:
  # The walls cut the ends off, and the radius is adjusted to hold the volume.
  - cylinder: {from: [0, 0, -bead], to: [0, 0, bead], radius: 0.5 mm}
    volume: 0.25 uL
probes:
  - name: neck
    point: [0, 0, 0]
time:
  end: 100 ms
  stop_when_steady: true
output:
  every: 1 ms
