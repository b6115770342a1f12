models: [Keysight U2000H]
frequencies: [10 MHz, 18 GHz]  # U2000 series data sheet, page 16
levels: [-50 dBm, 30 dBm]  # U2000 series data sheet, page 10
