models: [Keysight U2001B]
frequencies: [10 MHz, 6 GHz]  # U2000 series data sheet, page 16
levels: [-30 dBm, 44 dBm]  # U2000 series data sheet, page 10
