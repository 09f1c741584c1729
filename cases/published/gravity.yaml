# Half a drop flattens under its weight (Blank, Nair and Pöschel). The Bond number is density g r0^2 / tension,
# with r0 = 1 mm; the paper runs 0.001 to 100.
scheme: csf
parameters:
  bond: 1
  angle: 50
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
gravity: [0, 0, -10 * bond]
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: angle
    solid_angle: 55
time:
  end: 1 s
  stop_when_steady: true
output:
  every: 20 ms
  series_every: 2 ms
csf:
  smoothing_ratio: 2
  normal_threshold: 0.1
