# Een verzonnen voorbeeld. Vervang de getallen door uw eigen en voer "reportgen build" uit op dit bestand.
# Elke grootheid krijgt een eenheid. Spring in met spaties; wat na een # staat is commentaar.
format: 1
language: nl  # nl, en

project:
  title: Waterleiding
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

lines:
  - name: Erf naar stal
    fluid: {type: water, temperature: 10 °C}
    flow: 8 m3/h
    inlet_pressure: 3 bar  # wat de aansluiting levert
    outlet_pressure: 1,5 bar  # wat aan het einde nodig is
    route:  # in de stroomrichting
      - pipe: PE100 63 PN10  # zie "reportgen list pipes --lang nl"
        length: 250 m
        rise: 1,5 m  # hoogte van het einde min die van het begin
        fittings:  # zie "reportgen list fittings --lang nl"
          - inlet
          - {type: bend-90, count: 4}
          - ball-valve
          - exit
