# A cap of water dries on a plate, without gravity. Its line is pinned down to the receding angle.
parameters:
  per_radius: 20    # of the base, or of the ball for an angle over 90 degrees
  angle: 60
  advancing: min(angle + 20, 180)
  receding: angle
  base: 0.8 mm
  ball: base / sind(min(angle, 90))
liquid: water
spacing: base / per_radius
domain: {min: [0, 0, -1 mm], mirror: [x, y]}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: advancing, receding: receding}
fill:
  - sphere: {center: [0, 0, -ball * cosd(angle)], radius: ball}
evaporation:
  diffusion: {diffusivity: 2.4e-5 m^2/s, saturation: 0.0173 kg/m^3, humidity: 0.4}
time:
  end: 30 min
output:
  series_every: 5 s
