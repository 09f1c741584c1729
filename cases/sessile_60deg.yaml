# Half a drop of 1 mm radius, set on a floor that it wets, settles into a 60 degree cap.
# Exact result: height 0.7368 mm, base radius 1.2762 mm, pressure 13.57 Pa.
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.01 N/m
spacing: 1 mm / 14
fill:
  - sphere: {center: [0, 0, 0], radius: 1 mm}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {angle: 60, dynamic: none}   # only the shape at rest matters here, and it comes sooner so
time:
  end: 1 s
  stop_when_steady: true
output:
  every: 10 ms
  series_every: 2.5 ms
