# Half a weightless jet of water leaves a needle that starts dry. The needle may be tilted about y, and
# carried along x.
scheme: sharp
parameters:
  per_radius: 6
  speed: 3 m/s
  tilt: 0
  carried: 0 m/s
  length: 8 mm      # of the jet at the end, if it does not bead up
liquid: water
spacing: 0.6mm / per_radius
domain: {min: [-1 m, 0, -1 m], mirror: [y]}
walls:
  - name: needle
    cylinder: {from: [0, 0, 0], to: [-3mm * cosd(tilt), 0, -3mm * sind(tilt)], radius: 0.7 mm}
    motion: {velocity: [carried, 0, 0]}
inlets:
  - center: [0, 0, 0]
    direction: [cosd(tilt), 0, sind(tilt)]
    radius: 0.6 mm
    speed: speed
time:
  end: length / speed
output:
  every: length / speed / 10
  series_every: length / speed / 100
