# A drop of silicone oil spreads at the pace of the law of Cox and Voinov.
# The microscopic length sets the contact line's friction. It is 1 nm unless given.
liquid:
  density: 965 kg/m^3
  viscosity: 96 mPa s
  surface_tension: 21 mN/m
spacing: 0.06 mm
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [0, 0, -1 mm], mirror: [x, y]}         # a quarter is enough
walls:
  - name: glass
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle:
      advancing: 25
      receding: 25
      dynamic: {cox_voinov: {microscopic_length: 5 nm}}
fill:
  - sphere: {center: [0, 0, 0.5 mm], radius: 0.8 mm}
time:
  end: 0.6 s
output:
  every: 20 ms
