models: [R&S NRP-Z24]
frequencies: [10 MHz, 18 GHz]  # R&S technical information on the NRP-Z22, -Z23 and -Z24
levels: [60 nW, 30 W]  # R&S technical information on the NRP-Z22, -Z23 and -Z24
