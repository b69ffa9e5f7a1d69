# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
# "reportgen list keys" shows all that you can write.
format: 1
language: en  # nl, en

project:
  title: Water network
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

networks:
  - name: Drinking water
    fluid: water
    min_pressure: 1.5 bar  # what every outlet needs
    closing_time: 2 s  # the fastest that a valve closes
    nodes:  # a node may hold a pressure, draw a demand, or be a free outlet (outfall: true)
      - {name: Meter, elevation: 0 m, pressure: 3.5 bar}
      - {name: A, elevation: 0.5 m}
      - {name: B, elevation: 1.5 m, demand: 40 l/min}
      - {name: C, elevation: 1.5 m, demand: 40 l/min}
      - {name: D, elevation: 3 m, demand: 20 l/min}
    links:  # size and class are chosen; or name one, see "reportgen list pipes"
      - {from: Meter, to: A, pipe: PE100, length: 60 m, fittings: [ball-valve]}
      - {from: A, to: B, pipe: PE100, length: 40 m}
      - {from: B, to: C, pipe: PE100, length: 30 m}
      - {from: A, to: C, pipe: PE100, length: 55 m}
      - {from: A, to: D, pipe: PE100, length: 120 m}
    situations:  # which outlets are open, and which links are closed
      - {name: All open}
      - {name: One side shut, open: [B, C], closed: [A-B]}
