# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
# "reportgen list keys" shows all that you can write.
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

diesel_price: 1.45 EUR/l

lines:
  - name: Silo to field
    fluid:
      type: cattle-slurry  # see "reportgen list slurries"
      dry_matter: 6 %
      dilution: 1 part water to 2 parts slurry
    volume: 1200 m3  # for running hours and energy cost
    route:  # in the direction of flow
      - pump: centrifugal  # without a "flow" on the line, the dossier gives the flow within reach
        drive: tractor  # electric, tractor, diesel
        power: 180 pk
      - pipe: supply-hose 6 in  # see "reportgen list pipes"
        length: 800 m
      - pipe: drag-hose 4 in
        length: 300 m
      - equipment: Distributor  # add its "pressure_loss" if you know it
