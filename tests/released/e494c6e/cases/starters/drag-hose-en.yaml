# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
format: 1
language: en  # nl, en

project:
  title: Drag hose
  client: Example farm (invented)
  revision: A
  # location:
  # reference:
  # date: 2027-01-31

# Your house style. In a _defaults.yaml beside your cases it holds for all of them.
# contractor:
#   name: Your company
#   logo: logo.png
#   colour: "#1f5c46"

lines:
  - name: Silo to field
    fluid:
      type: cattle-slurry  # see "reportgen list slurries"
      dry_matter: 6 %
      temperature: 10 °C
    range:  # the checks take the worst of these
      dry_matter: [5 %, 7 %]
    flow: 100 m3/h  # the least that the pump must deliver
    closing_time: 20 s  # of the fastest valve
    outlet_pressure: 0.5 bar  # needed at the distributor
    route:  # in the direction of flow
      - name: Suction line
        pipe: PVC 200 PN10  # see "reportgen list pipes"
        length: 5 m
        rise: 1 m  # height of the end less that of the start
        fittings: [inlet, bend-90]  # see "reportgen list fittings"
      - pump: centrifugal
        curve:  # from the maker; or the name of a CSV or XLSX file
          - {flow: 0 m3/h, head: 95 m}
          - {flow: 80 m3/h, head: 89 m, efficiency: 48 %, npsh: 2.5 m}
          - {flow: 160 m3/h, head: 75 m, efficiency: 62 %, npsh: 3.5 m}
          - {flow: 240 m3/h, head: 50 m, efficiency: 55 %, npsh: 6 m}
      - name: Hose
        # Hoses are not in the catalogue: take these figures from the maker.
        pipe: {bore: 127 mm, roughness: 0.05 mm, wall: 3.5 mm, modulus: 0.3 GPa, rating: 14 bar}
        length: 800 m
        fittings:
          - {type: quick-coupler, count: 4}
          - exit
