# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
format: 1
language: en  # nl, en

project:
  title: Water line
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
  - name: Yard to barn
    fluid: {type: water, temperature: 10 °C}
    flow: 8 m3/h
    inlet_pressure: 3 bar  # what the supply gives
    outlet_pressure: 1.5 bar  # what is needed at the end
    route:  # in the direction of flow
      - pipe: PE100 63 PN10  # see "reportgen list pipes"
        length: 250 m
        rise: 1.5 m  # height of the end less that of the start
        fittings:  # see "reportgen list fittings"
          - inlet
          - {type: bend-90, count: 4}
          - ball-valve
          - exit
