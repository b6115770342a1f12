models: [Keysight E9300B]
levels: [-30 dBm, 44 dBm]  # N1913A and N1914A data sheet, page 19, table 10
