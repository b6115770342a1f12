models: [Keysight E9300H]
levels: [-50 dBm, 30 dBm]  # N1913A and N1914A data sheet, page 19, table 10
zero: 6.5 uW  # E9300 data sheet, table 12: 5 uW set and 1.5 uW drift, above 0 dBm and up to 75 % RH
