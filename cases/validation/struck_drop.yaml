# A ball strikes a weightless drop of water off its centre, and is wetted.
parameters:
  per_radius: 8
  density: 2500 kg/m^3
liquid: water
spacing: 1mm / per_radius
fill:
  - sphere: {center: [0, 0, 0], radius: 1.2 mm}
walls:
  - name: body
    sphere: {center: [-2.2 mm, 0.3 mm, 0], radius: 0.7 mm}
    contact_angle: 60
    motion: {velocity: [0.2 m/s, 0, 0], free: {density: density}}
time:
  end: 20 ms
output:
  series_every: 0.5 ms
