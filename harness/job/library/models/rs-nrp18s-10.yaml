models: [R&S NRP18S-10]
frequencies: [10 MHz, 18 GHz]  # Second-hand: libsigrok's driver for the NRPxxS
levels: [1 nW, 2 W]  # Second-hand: libsigrok's driver for the NRPxxS
