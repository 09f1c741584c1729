# A drop settles on a block for 50 ms and is then driven toward its edge, beyond which a second block slopes
# down (Blank, Nair and Pöschel). In the paper it passes slopes of 22.5, 45 and 67.5 degrees and is held at 90.
scheme: csf
parameters:
  slope: 45
  per_radius: 20
  # In the paper the drop reaches the edge after 5 ms of that, so its rim starts 0.1 mm short of it.
  start: 0.1 mm
liquid:
  density: 1000 kg/m^3
  viscosity: 0.005 Pa s
  surface_tension: 0.01 N/m
spacing: 1mm / per_radius
gravity: ["t < 50ms ? 0 : 7.5", 0, "t < 50ms ? 0 : -7.5"]
fill:
  - intersection:
      - sphere: {center: [start, 0, 0], radius: 1 mm}
      - plane: {point: [0, 0, 0], normal: [0, 0, -1]}
# The blocks are five spacings thick: 0.25 mm at the paper's resolution.
walls:
  - name: level
    box: {min: [-1.3 mm, -1.5 mm, -5mm / per_radius], max: [1.3 mm, 1.5 mm, 0]}
    contact_angle: 75
    solid_angle: 80
  - name: ramp
    box: {min: [1.3 mm, -1.5 mm, -5mm / per_radius], max: [3.9 mm, 1.5 mm, 0]}
    rotate: {axis: [0, 1, 0], angle: slope, about: [1.3 mm, 0, 0]}
    contact_angle: 75
    solid_angle: 80
time:
  end: 150 ms
output:
  every: 5 ms
  series_every: 2 ms
csf:
  # Those of the paper's sessile drops. With 2 and 0.1 the surface is weaker, and the edge of 90 does not hold.
  smoothing_ratio: 2.5
  normal_threshold: 0.2
