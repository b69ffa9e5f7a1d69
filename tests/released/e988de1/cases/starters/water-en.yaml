# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
# "reportgen list keys" shows all that you can write.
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
    fluid: water
    inlet_pressure: 3.5 bar  # what the supply gives
    outlet_pressure: 1 bar  # what is needed at the end
    route:  # in the direction of flow
      - pipe: PE100  # size and class are chosen; or name one, see "reportgen list pipes"
        length: 60 m
        fittings: [ball-valve]  # see "reportgen list fittings"
      - pipe: PE100
        length: 120 m
        taps: 12 x 20 l/min  # those that run at once, and the flow of each
