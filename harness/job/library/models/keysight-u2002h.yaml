models: [Keysight U2002H]
frequencies: [50 MHz, 24 GHz]  # U2000 series data sheet, page 16
levels: [-50 dBm, 30 dBm]  # U2000 series data sheet, page 10
