# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
# "reportgen list keys" shows all that you can write.
format: 1
language: en  # nl, en

project:
  title: Slurry line in two alternatives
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

energy_price: 0.28 EUR/kWh
vat: 21 %
prices:  # invented; or the name of a CSV or XLSX file
  - {item: PVC 140, price: 21.40 EUR/m}
  - {item: PVC 160, price: 27.60 EUR/m}
  - {item: Pump, price: 7400 EUR}

lines:
  - name: Pit to silo
    fluid: {type: cattle-slurry, dry_matter: 7 %}  # see "reportgen list slurries"
    flow: 60 m3/h
    volume: 4000 m3/year  # for running hours and energy cost
    route:  # in the direction of flow
      - pump: any  # the dossier specifies it; or centrifugal, displacement
      - {name: Discharge line, length: 450 m, rise: 5 m}
    alternatives:  # each names what differs, by the name of the element
      - name: A
        route: {Discharge line: {pipe: PVC 140}}
      - name: B
        route: {Discharge line: {pipe: PVC 160}}
