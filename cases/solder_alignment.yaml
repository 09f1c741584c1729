# Molten solder pulls a chip that was put down off its pad into line.
# The solder wets the pad and the chip's underside, and nothing else. chip.displacement_x swings about -offset.
parameters:
  pad: 150 um       # radius
  gap: 120 um
  offset: 50 um
liquid:             # about that of tin with silver and copper, under flux
  density: 7000 kg/m^3
  viscosity: 2 mPa s
  surface_tension: 0.45 N/m
spacing: pad / 10
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [-1 m, 0, -1 m], mirror: [y]}
fill:
  - formula:
      inside: hypot(x - offset * z / gap, y) < pad
      min: [-2 * pad, -2 * pad, -gap / 4]
      max: [2 * pad, 2 * pad, 1.25 * gap]
walls:
  - name: board
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: "hypot(x, y) < pad ? 30 : 150"
  - name: chip
    box: {min: [offset - 250um, -250 um, gap], max: [offset + 250um, 250 um, gap + 100um]}
    contact_angle: "hypot(x - offset, y) < pad ? 30 : 150"
    # As if joints at its other corners kept it level.
    motion: {free: {density: 2330 kg/m^3, locked_rotation: [x, y, z]}}
time:
  end: 10 ms
