models: [Keysight U2004A]
frequencies: [9 kHz, 6 GHz]  # U2000 series data sheet, page 16
levels: [-60 dBm, 20 dBm]  # U2000 series data sheet, page 10
