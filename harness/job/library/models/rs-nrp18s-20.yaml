models: [R&S NRP18S-20]
frequencies: [10 MHz, 18 GHz]  # Second-hand: libsigrok's driver for the NRPxxS
levels: [10 nW, 15 W]  # Second-hand: libsigrok's driver for the NRPxxS
