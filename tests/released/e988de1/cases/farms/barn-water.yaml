# An invented barn: drinking water from the mains, by a ring under the cubicles and a branch to the young stock.
# The nodes and links are in tables. The pipe sizes are left to the program.
format: 1
language: nl

project:
  title: {nl: Drinkwater ligboxenstal, en: Drinking water for a cubicle barn}
  client: {nl: Voorbeeldbedrijf (verzonnen), en: Example farm (invented)}
  revision: A

networks:
  - name: {nl: Drinkwater, en: Drinking water}
    fluid: {type: water}
    min_pressure: 1.5 bar
    closing_time: 2 s
    nodes: barn-water-nodes.csv
    links: barn-water-links.csv
    situations:
      - name: {nl: Na het melken, en: After milking}
      - name: {nl: Ring afgesloten bij B1, en: Ring shut at B1}
        open: [B2, B3, B4, B5, B6]
        closed: [A-B1]
