models: [R&S NRP8S]
frequencies: [10 MHz, 8 GHz]  # Second-hand: libsigrok's driver for the NRPxxS
levels: [100 pW, 200 mW]  # Second-hand: libsigrok's driver for the NRPxxS
