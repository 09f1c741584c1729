# A drop of water dries on a warm plate. Evaporation cools its top, where the tension is then greatest, so the
# surface runs uphill and drives a vortex. Real water shows far less of it, unless it is very clean.
geometry: axisymmetric
parameters:
  plate: 30 degC
liquid:
  name: water
  surface_tension: 72.8 mN/m - 0.15 mN/m/K * (T - 20 degC)
spacing: 40 um
gravity: [0, 0, -9.81]
walls:
  - name: plate
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
    contact_angle: {advancing: 90, receding: 10}
fill:
  - cap: {wall: plate, volume: 1 uL, angle: 70}
heat:
  initial: plate
  walls:
    - {name: plate, value: plate}
evaporation:
  diffusion: {humidity: 0.4}
time:
  end: 3 s
output:
  every: 250 ms
  series_every: 25 ms
