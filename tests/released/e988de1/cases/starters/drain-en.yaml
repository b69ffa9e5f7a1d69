# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
# "reportgen list keys" shows all that you can write.
format: 1
language: en  # nl, en

project:
  title: Field drains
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

drains:
  - name: New drains
    area: 6 ha
    material: corrugated  # or clay, or smooth plastic
    length: 200 m
    spacing: 10 m
    fall: 10 cm/100 m  # head available between the far end and the outlet
    collector: {fall: 30 cm}
  - name: Existing drain
    bore: 50 mm
    length: 200 m
    material: clay
    readings:  # distance from the outlet, head above it, discharge at it
      - {distance: 50 m, head: 5.9 cm, discharge: 0.3 l/s}
      - {distance: 100 m, head: 9.2 cm, discharge: 0.3 l/s}
