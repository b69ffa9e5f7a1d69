# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
format: 1
language: en  # nl, en

project:
  title: Slurry line from pit to silo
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

energy_price: 0.25 EUR/kWh

lines:
  - name: Pit to silo
    fluid:
      type: cattle-slurry  # see "reportgen list slurries"
      dry_matter: 7 %
      temperature: 10 °C
    range:  # the checks take the worst of these
      dry_matter: [6 %, 8 %]
      temperature: [5 °C, 20 °C]
    closing_time: 10 s  # of the fastest valve
    volume: 2500 m3  # for running hours and energy cost
    route:  # in the direction of flow
      - name: Suction line
        pipe: PVC 160 PN10  # see "reportgen list pipes"
        length: 5 m
        rise: 2 m  # height of the end less that of the start
        fittings: [inlet, bend-90]  # see "reportgen list fittings"
      - pump: displacement
        flow: 50 m3/h
        efficiency: 60 %
        max_pressure: 6 bar  # setting of the relief valve
        npsh: 3 m  # suction head that the pump needs, from its maker
      - name: Discharge line
        pipe: PVC 125 PN10
        length: 200 m
        rise: 4.5 m
        fittings:
          - {type: bend-90, count: 3}
          - gate-valve
          - exit
