# A pulse of pressure fires a drop of ink from a nozzle, which then refills.
# The drop's thread breaks into satellites, and drops.csv follows each. The pulse is read from a table, as a
# measured one would be.
geometry: axisymmetric
tables:
  - {name: pulse, file: tables/inkjet_pulse.csv}
parameters:
  bore: 15 um       # radius
  length: 90 um
liquid:
  density: 1050 kg/m^3
  viscosity: 4 mPa s
  surface_tension: 35 mN/m
spacing: bore / 16
domain: {min: [-0.1 mm, -0.1 mm, -0.8 mm]}
fill:
  - cylinder: {from: [0, 0, 0], to: [0, 0, length], radius: bore}
walls:
  - name: nozzle
    difference:
      - cylinder: {from: [0, 0, 0], to: [0, 0, length + 10um], radius: 2.5 * bore}
      - cylinder: {from: [0, 0, -10 um], to: [0, 0, length], radius: bore}
    # The bore is wetted and the plate round it is not, so the line holds on to the rim.
    contact_angle: "z > 0.2um ? 30 : 110"
inlets:
  - name: chamber
    center: [0, 0, length]
    direction: [0, 0, -1]
    radius: bore
    pressure: pulse(t)
time:
  end: 120 us
output:
  every: 2 us
