# Molten solder pulls a chip that was put down off its pad into line.
# The solder holds on to the rims of two raised pads. chip.displacement_x swings about -offset.
parameters:
  pad: 150 um       # radius
  gap: 120 um
  offset: 50 um
liquid:             # about that of tin with silver and copper, under flux
  density: 7000 kg/m^3
  viscosity: 2 mPa s
  surface_tension: 0.45 N/m
spacing: pad / 15
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [-1 m, 0, -1 m], mirror: [y]}
fill:
  - formula:
      inside: hypot(x - offset * z / gap, y) < pad
      min: [-2 * pad, -2 * pad, 0]
      max: [2 * pad, 2 * pad, gap]
walls:
  - name: board
    union:
      - plane: {point: [0, 0, -40 um], normal: [0, 0, 1]}
      - cylinder: {from: [0, 0, -50 um], to: [0, 0, 0], radius: pad}
    contact_angle: {advancing: 120, receding: 30}
  - name: chip
    union:
      - box: {min: [offset - 250um, -250 um, gap + 40um], max: [offset + 250um, 250 um, gap + 100um]}
      - cylinder: {from: [offset, 0, gap], to: [offset, 0, gap + 50um], radius: pad}
    contact_angle: {advancing: 120, receding: 30}
    # As if joints at its other corners kept it level.
    motion: {free: {density: 2330 kg/m^3, locked_rotation: [x, y, z]}}
time:
  end: 20 ms
output:
  every: 0.5 ms
  series_every: 0.1 ms
