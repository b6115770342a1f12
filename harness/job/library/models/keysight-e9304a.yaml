models: [Keysight E9304A]
levels: [-60 dBm, 20 dBm]  # N1913A and N1914A data sheet, page 19, table 10
zero: 650 nW  # E9300 data sheet, table 12: 500 nW set and 150 nW drift, above -10 dBm and up to 75 % RH
