models: [Keysight U2002A]
frequencies: [50 MHz, 24 GHz]  # U2000 series data sheet, page 16
levels: [-60 dBm, 20 dBm]  # U2000 series data sheet, page 10
