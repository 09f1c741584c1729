# A flat drop with a dilute solute dries with its line pinned. The solute hardly diffuses, and what reaches the
# edge stays there.
geometry: axisymmetric
parameters:
  per_radius: 80
  angle: 20
  base: 1 mm
  haste: 100        # which saves steps, and leaves the drop a cap
liquid: water
spacing: base / per_radius
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: 60, receding: 0}
fill:
  - sphere: {center: [0, 0, -base / tand(angle)], radius: base / sind(angle)}
evaporation:
  diffusion: {humidity: 0.4, diffusivity: 2.4e-5 m^2/s * haste, saturation: 0.0173 kg/m^3}
solutes:
  - name: grounds
    diffusivity: 2e-11 m^2/s * haste
    initial: 1 g/L
    deposit_above: 3 g/L
time:
  end: 10 min / haste
output:
  series_every: 4 s / haste
