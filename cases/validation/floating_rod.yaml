# Half a level cylinder is let go with its axis in the surface of a trough. With `aside`, it is a whole one
# that far from the mirror plane, and so has a neighbour.
geometry: planar
parameters:
  per_radius: 10
  radius: 1 mm
  density: 1500 kg/m^3
  angle: 90
  aside: 0 mm
  width: 9 mm
  depth: 3.5 mm
liquid:
  density: 1000 kg/m^3
  viscosity: 0.03 Pa s
  surface_tension: 0.025 N/m
spacing: radius / per_radius
gravity: [0, 0, -9.81 m/s^2]
domain: {min: [0, -1 m, -1 m], mirror: [x]}
fill:
  - box: {min: [0, -5 mm, -depth], max: [width, 5 mm, 0]}
walls:
  - name: body
    cylinder: {from: [aside, -5 mm, 0], to: [aside, 5 mm, 0], radius: radius}
    contact_angle: {angle: angle, dynamic: none}
    motion: {free: {density: density}}
  - name: floor
    plane: {point: [0, 0, -depth], normal: [0, 0, 1]}
  - name: side
    plane: {point: [width, 0, 0], normal: [-1, 0, 0]}
    contact_angle: {angle: 90, dynamic: none}
time:
  end: 0.5 s
