# Half a drop relaxes to its contact angle (Blank, Nair and Pöschel). The paper runs 15 to 150 degrees in steps
# of 15: choose one with --set parameters.angle=120. A plane stands for its disk, whose rim is never reached.
scheme: csf
parameters:
  angle: 60
  per_radius: 20
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: angle
time:
  end: 1 s
  stop_when_steady: true
output:
  every: 20 ms
  series_every: 2 ms
csf:
  smoothing_ratio: 2.5
  normal_threshold: 0.2
