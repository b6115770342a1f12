models: [R&S NRP18S-25]
frequencies: [10 MHz, 18 GHz]  # Second-hand: libsigrok's driver for the NRPxxS
levels: [30 nW, 30 W]  # Second-hand: libsigrok's driver for the NRPxxS
