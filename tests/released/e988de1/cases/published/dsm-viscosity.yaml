# Holds DSM's factors for Engler, Redwood and Saybolt against its own conversion table (section 11.2).
format: 1
language: nl
project:
  title: {nl: "DSM: viscositeit in Engler, Redwood en Saybolt", en: "DSM: viscosity in Engler, Redwood and Saybolt"}
  notes:
    nl: >-
      Elke leiding krijgt een aflezing uit de omrekentabel van DSM; de omgerekende viscositeit staat
      naast die van de tabel. De factoren van DSM zijn benaderingen, goed tot op 5 %. Dichtheid, buis en
      snelheid doen er niet toe en zijn aangenomen.
    en: >-
      Each line is given a reading from DSM's conversion table, and the converted viscosity stands
      beside the table's. DSM's factors are approximations, good to 5 %. Density, pipe and velocity do
      not matter, and are assumed.
line_defaults:
  checks: false
  brief: true
  velocity: 1 m/s
  route:
    - {pipe: {bore: 50 mm, material: steel}, length: 10 m}
lines:
  - name: {nl: "163,2 s Saybolt", en: "163.2 s Saybolt"}
    fluid: {type: newtonian, viscosity: 163.2 SSU, density: 900 kg/m3}
  - name: {nl: "Vloeistof van 4,695 °Engler", en: "Liquid of 4.695 °Engler"}
    brief: false
    fluid: {type: newtonian, viscosity: 4.695 °E, density: 900 kg/m3}
  - name: {nl: "143,5 s Redwood", en: "143.5 s Redwood"}
    fluid: {type: newtonian, viscosity: 143.5 Redwood, density: 900 kg/m3}
  - name: {nl: "231,4 s Saybolt", en: "231.4 s Saybolt"}
    fluid: {type: newtonian, viscosity: 231.4 SSU, density: 900 kg/m3}
  - name: {nl: "6,63 °Engler", en: "6.63 °Engler"}
    fluid: {type: newtonian, viscosity: 6.63 °E, density: 900 kg/m3}
  - name: {nl: "203,6 s Redwood", en: "203.6 s Redwood"}
    fluid: {type: newtonian, viscosity: 203.6 Redwood, density: 900 kg/m3}
  - name: {nl: "462 s Saybolt", en: "462 s Saybolt"}
    fluid: {type: newtonian, viscosity: 462 SSU, density: 900 kg/m3}
  - name: {nl: "13,16 °Engler", en: "13.16 °Engler"}
    fluid: {type: newtonian, viscosity: 13.16 °E, density: 900 kg/m3}
  - name: {nl: "405,5 s Redwood", en: "405.5 s Redwood"}
    fluid: {type: newtonian, viscosity: 405.5 Redwood, density: 900 kg/m3}
  - name: {nl: "924 s Saybolt", en: "924 s Saybolt"}
    fluid: {type: newtonian, viscosity: 924 SSU, density: 900 kg/m3}
  - name: {nl: "26,32 °Engler", en: "26.32 °Engler"}
    fluid: {type: newtonian, viscosity: 26.32 °E, density: 900 kg/m3}
  - name: {nl: "811 s Redwood", en: "811 s Redwood"}
    fluid: {type: newtonian, viscosity: 811 Redwood, density: 900 kg/m3}
  - name: {nl: "2310 s Saybolt", en: "2310 s Saybolt"}
    fluid: {type: newtonian, viscosity: 2310 SSU, density: 900 kg/m3}
  - name: {nl: "65,8 °Engler", en: "65.8 °Engler"}
    fluid: {type: newtonian, viscosity: 65.8 °E, density: 900 kg/m3}
  - name: {nl: "2028 s Redwood", en: "2028 s Redwood"}
    fluid: {type: newtonian, viscosity: 2028 Redwood, density: 900 kg/m3}
  - name: {nl: "4620 s Saybolt", en: "4620 s Saybolt"}
    fluid: {type: newtonian, viscosity: 4620 SSU, density: 900 kg/m3}
  - name: {nl: "131,6 °Engler", en: "131.6 °Engler"}
    fluid: {type: newtonian, viscosity: 131.6 °E, density: 900 kg/m3}
  - name: {nl: "4055 s Redwood", en: "4055 s Redwood"}
    fluid: {type: newtonian, viscosity: 4055 Redwood, density: 900 kg/m3}
published:
  - {result: "lines[0].fluid.kinematic_viscosity", printed: 35 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 163,2 s Saybolt", en: "Conversion table: 163.2 s Saybolt"}}
  - {result: "lines[1].fluid.kinematic_viscosity", printed: 35 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 4,695 °Engler", en: "Conversion table: 4.695 °Engler"}}
  - {result: "lines[2].fluid.kinematic_viscosity", printed: 35 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 143,5 s Redwood", en: "Conversion table: 143.5 s Redwood"}}
  - {result: "lines[3].fluid.kinematic_viscosity", printed: 50 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 231,4 s Saybolt", en: "Conversion table: 231.4 s Saybolt"}}
  - {result: "lines[4].fluid.kinematic_viscosity", printed: 50 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 6,63 °Engler", en: "Conversion table: 6.63 °Engler"}}
  - {result: "lines[5].fluid.kinematic_viscosity", printed: 50 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 203,6 s Redwood", en: "Conversion table: 203.6 s Redwood"}}
  - {result: "lines[6].fluid.kinematic_viscosity", printed: 100 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 462 s Saybolt", en: "Conversion table: 462 s Saybolt"}}
  - {result: "lines[7].fluid.kinematic_viscosity", printed: 100 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 13,16 °Engler", en: "Conversion table: 13.16 °Engler"}}
  - {result: "lines[8].fluid.kinematic_viscosity", printed: 100 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 405,5 s Redwood", en: "Conversion table: 405.5 s Redwood"}}
  - {result: "lines[9].fluid.kinematic_viscosity", printed: 200 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 924 s Saybolt", en: "Conversion table: 924 s Saybolt"}}
  - {result: "lines[10].fluid.kinematic_viscosity", printed: 200 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 26,32 °Engler", en: "Conversion table: 26.32 °Engler"}}
  - {result: "lines[11].fluid.kinematic_viscosity", printed: 200 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 811 s Redwood", en: "Conversion table: 811 s Redwood"}}
  - {result: "lines[12].fluid.kinematic_viscosity", printed: 500 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 2310 s Saybolt", en: "Conversion table: 2310 s Saybolt"}}
  - {result: "lines[13].fluid.kinematic_viscosity", printed: 500 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 65,8 °Engler", en: "Conversion table: 65.8 °Engler"}}
  - {result: "lines[14].fluid.kinematic_viscosity", printed: 500 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 2028 s Redwood", en: "Conversion table: 2028 s Redwood"}}
  - {result: "lines[15].fluid.kinematic_viscosity", printed: 1000 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 4620 s Saybolt", en: "Conversion table: 4620 s Saybolt"}}
  - {result: "lines[16].fluid.kinematic_viscosity", printed: 1000 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 131,6 °Engler", en: "Conversion table: 131.6 °Engler"}}
  - {result: "lines[17].fluid.kinematic_viscosity", printed: 1000 mm2/s, tolerance: 5 %, source: {nl: "Omrekentabel: 4055 s Redwood", en: "Conversion table: 4055 s Redwood"}}
