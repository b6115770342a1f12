models: [Keysight N8481B]
frequencies: [10 MHz, 18 GHz]  # Second-hand: a third party's driver
levels: [-5 dBm, 44 dBm]  # Second-hand: a garbled copy of the EPM series data sheet
