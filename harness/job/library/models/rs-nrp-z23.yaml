models: [R&S NRP-Z23]
frequencies: [10 MHz, 18 GHz]  # R&S technical information on the NRP-Z22, -Z23 and -Z24
levels: [20 nW, 15 W]  # R&S technical information on the NRP-Z22, -Z23 and -Z24
