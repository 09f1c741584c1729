# A free ball that is set stretching along z. The benchmark times it at many sizes, so it is given in spacings
# and its surface moves at the same speed whatever its radius.
scheme: sharp
parameters:
  per_radius: 16
  radius: per_radius * 0.1mm
  rate: 0.16 / radius    # 1/s
liquid:
  density: 1000 kg/m^3
  viscosity: 0.05 Pa s
  surface_tension: 0.072 N/m
spacing: 0.1 mm
fill:
  - sphere: {center: [0, 0, 0], radius: radius}
    velocity: [-rate * x / 2, -rate * y / 2, rate * z]
time:
  end: 10 ms
