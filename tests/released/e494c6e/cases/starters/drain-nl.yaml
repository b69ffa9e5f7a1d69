# Een verzonnen voorbeeld. Vervang de getallen door uw eigen en voer "reportgen build" uit op dit bestand.
# Elke grootheid krijgt een eenheid. Spring in met spaties; wat na een # staat is commentaar.
format: 1
language: nl  # nl, en

project:
  title: Drainage
  client: Voorbeeldbedrijf (verzonnen)
  revision: A
  # location:
  # reference:
  # date: 2027-01-31

# Uw huisstijl. In een _defaults.yaml naast uw casussen geldt die voor allemaal.
# contractor:
#   name: Uw bedrijf
#   logo: logo.png
#   colour: "#1f5c46"

drains:
  - name: Nieuwe drainreeks
    bore: 60 mm
    length: 200 m
    material: plastic  # clay of plastic (glad); geef voor ribbelbuis manning_factor
    spacing: 10 m
    design_discharge: 7 mm/day
    fall: 20 cm  # beschikbare drukhoogte tussen boveneinde en uitmonding
  - name: Bestaande drainreeks
    bore: 50 mm
    length: 200 m
    material: clay
    readings:  # afstand tot de uitmonding, drukhoogte daarboven, afvoer daar
      - {distance: 50 m, head: 5,9 cm, discharge: 0,3 l/s}
      - {distance: 100 m, head: 9,2 cm, discharge: 0,3 l/s}
