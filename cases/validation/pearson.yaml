# A layer of oil lies on a warm plate and loses a fixed flux at its surface. One wave of Pearson's least stable
# length is planted in its temperature. Gravity keeps the surface flat.
geometry: planar
parameters:
  deep: 20
  marangoni: 80
  depth: 1 mm
  drop: 10 K                      # across the layer
  half_wave: round(pi / 1.993 * deep) * depth / deep
  diffusivity: 1e-5 m^2/s
  viscosity: 0.02 Pa s
liquid:
  density: 1000 kg/m^3
  viscosity: viscosity
  surface_tension: 1 N/m - marangoni * viscosity * diffusivity / (drop * depth) * (T - 20 degC)
spacing: depth / deep
gravity: [0, 0, -1000 m/s^2]
domain: {min: [0, -1 mm, -1 mm], max: [2 * half_wave, 1 mm, 3 mm], periodic: [x]}
fill:
  - box: {min: [0, -1 mm, 0], max: [2 * half_wave, 1 mm, depth]}
walls:
  - name: floor
    plane: {point: [0, 0, 0], normal: [0, 0, 1]}
heat:
  initial: 30 degC - z / depth * drop * (1 + 0.03 * cos(pi * x / half_wave))
  conductivity: diffusivity * 1000 kg/m^3 * 2000 J/kg/K
  specific_heat: 2000 J/kg/K
  surface: {flux: -diffusivity * 1000 kg/m^3 * 2000 J/kg/K * drop / depth}
  walls:
    - {name: floor, value: 30 degC}
time:
  end: 150 ms
output:
  series_every: 5 ms
