models: [Keysight U2000A]
frequencies: [10 MHz, 18 GHz]  # U2000 series data sheet, page 16
levels: [-60 dBm, 20 dBm]  # U2000 series data sheet, page 10
