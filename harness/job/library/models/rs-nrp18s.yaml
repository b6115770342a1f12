models: [R&S NRP18S]
frequencies: [10 MHz, 18 GHz]  # Second-hand: libsigrok's driver for the NRPxxS
levels: [100 pW, 200 mW]  # Second-hand: libsigrok's driver for the NRPxxS
