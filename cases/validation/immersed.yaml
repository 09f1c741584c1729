# A quarter of a ball in the middle of a closed round vessel that is full of liquid.
parameters:
  per_radius: 8
  radius: 1 mm
  vessel: 2.5 mm
  density: 500 kg/m^3
liquid: water
spacing: radius / per_radius
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [0, 0, -1 m], mirror: [x, y]}
fill:
  - sphere: {center: [0, 0, 0], radius: vessel}
walls:
  - name: body
    sphere: {center: [0, 0, 0], radius: radius}
    slip: free
    motion: {free: {density: density}}
  - name: vessel
    difference:
      - sphere: {center: [0, 0, 0], radius: vessel + 1mm}
      - sphere: {center: [0, 0, 0], radius: vessel}
    slip: free
time:
  end: 4 ms
