# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
# "reportgen list keys" shows all that you can write.
format: 1
language: en  # nl, en

project:
  title: Biogas line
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
  - name: Digester to engine
    fluid:
      type: gas
      gas: biogas  # air, biogas
      methane: 58 %
      temperature: 25 °C
    flow: 120 Nm3/h  # or m3/h at the inlet, or kg/s
    inlet_pressure: 80 mbar  # leave out to have it calculated from the outlet pressure
    outlet_pressure: 50 mbar
    route:  # in the direction of flow
      - pipe: PE100 110 PN10  # see "reportgen list pipes"
        length: 300 m
        fittings:  # see "reportgen list fittings"
          - inlet
          - 4 bends
          - butterfly-valve
          - exit
