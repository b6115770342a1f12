models: [Keysight N8481A]
levels: [-35 dBm, 20 dBm]  # Second-hand: a garbled copy of the EPM series data sheet
zero: 70 nW  # N8480 series data sheet, page 9: 63 nW set and 7 nW drift, in the upper range
