# Reproduces the three nomogram examples of Wesseling's note on the resistance of field drains.
format: 1
language: nl
project:
  title: {nl: "Wesseling: de drie nomogramvoorbeelden", en: "Wesseling: the three nomogram examples"}
  notes:
    nl: >-
      De voorbeelden geven x/L, q en h/x; de lengte doet er niet toe en is hier zo gekozen dat x = 100
      m. In vergelijking 7 moet h/L gelezen worden als h/x, en in vergelijking 10 A als q. De tolerantie
      is de helft van het laatste cijfer van de Manningfactor, plus het effect van de afronding van h/x.
    en: >-
      The examples give x/L, q and h/x; the length does not matter, and is chosen so that x = 100 m. In
      equation 7, h/L should read h/x, and in equation 10, A should read q. The tolerance is half the
      last digit of the Manning factor, plus the effect of the rounding of h/x.
drains:
  - name: {nl: "Nomogram I: 5 cm aarden buis", en: "Nomogram I: 5 cm clay"}
    checks: false
    bore: 5 cm
    material: clay
    length: 200 m
    readings:
      - {distance: 100 m, head: 9.2 cm, discharge: 0.3 l/s}
  - name: {nl: "Nomogram II: 4 cm kunststof", en: "Nomogram II: 4 cm plastic"}
    checks: false
    bore: 3.84 cm
    material: plastic
    length: 200 m
    readings:
      - {distance: 100 m, head: 8.4 cm, discharge: 0.2 l/s}
  - name: {nl: "Nomogram III: 5 cm kunststof", en: "Nomogram III: 5 cm plastic"}
    checks: false
    bore: 4.82 cm
    material: plastic
    length: 1000 m
    readings:
      - {distance: 100 m, head: 3.8 cm, discharge: 0.1 l/s}
published:
  - {result: "drains[0].manning_factor", printed: 70, tolerance: 0.7, source: {nl: "Nomogram I: Manningfactor", en: "Nomogram I: Manning factor"}}
  - {result: "drains[1].manning_factor", printed: 100, tolerance: 0.8, source: {nl: "Nomogram II: Manningfactor", en: "Nomogram II: Manning factor"}}
  - {result: "drains[2].manning_factor", printed: 50, tolerance: 0.8, source: {nl: "Nomogram III: Manningfactor", en: "Nomogram III: Manning factor"}}
