models: [Keysight E9301A]
frequencies: [10 MHz, 6 GHz]  # Keysight E9300 series manual, page 61
levels: [-60 dBm, 20 dBm]  # N1913A and N1914A data sheet, page 19, table 10
zero: 650 nW  # E9300 data sheet, table 12: 500 nW set and 150 nW drift, above -10 dBm and up to 75 % RH
source: Keysight E9300 series manual, page 61
swr:
  - {up_to: 30 MHz, upper_reflection: 0.070}
  - {up_to: 2 GHz, upper_reflection: 0.061}
  - {up_to: 6 GHz, upper_reflection: 0.087}
