# Right: passes, with a condition on any valve that is fitted later.
language: en
project: {title: danish-over-the-wall (invented)}
lines:
  - name: Line
    fluid: {type: pig-slurry, dry_matter: 5 %}
    route:
      - {pump: centrifugal, power: 11 kW, curve: [{flow: 0 m3/h, head: 19 m}, {flow: 50 m3/h, head: 16.5 m, efficiency: 36 %, npsh: 2 m}, {flow: 100 m3/h, head: 13.5 m, efficiency: 50 %, npsh: 2.5 m}, {flow: 150 m3/h, head: 10 m, efficiency: 52 %, npsh: 3.5 m}, {flow: 220 m3/h, head: 4 m, efficiency: 32 %, npsh: 5.5 m}]}
      - {pipe: PVC 160 PN6, profile: [{distance: 0 m, elevation: 0 m}, {distance: 3 m, elevation: 1.5 m}, {distance: 90 m, elevation: 1.5 m}, {distance: 95 m, elevation: 6.5 m}, {distance: 97 m, elevation: 6.5 m}, {distance: 98 m, elevation: 5.8 m}], fittings: [5 bends, air-valve, exit]}
