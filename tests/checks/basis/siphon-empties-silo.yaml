# Right: warns (siphon). With the pump stopped, about 30 m3/h runs on over the silo wall.
language: en
project: {title: siphon-empties-silo (invented)}
lines:
  - name: Line
    fluid: {type: pig-slurry, dry_matter: 5 %}
    inlet_pressure: 0.4 bar
    interlocked: true
    route:
      - {pump: centrifugal, curve: [{flow: 0 m3/h, head: 22 m}, {flow: 20 m3/h, head: 20 m, efficiency: 34 %, npsh: 1.6 m}, {flow: 40 m3/h, head: 17.5 m, efficiency: 48 %, npsh: 1.9 m}, {flow: 60 m3/h, head: 14 m, efficiency: 52 %, npsh: 2.5 m}, {flow: 90 m3/h, head: 7 m, efficiency: 38 %, npsh: 4 m}]}
      - {pipe: PE100 110 PN10, profile: [{distance: 0 m, elevation: 0 m}, {distance: 6 m, elevation: 5 m}, {distance: 12 m, elevation: 0 m}, {distance: 300 m, elevation: -2 m}], fittings: [4 bends, exit]}
