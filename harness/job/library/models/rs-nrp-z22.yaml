models: [R&S NRP-Z22]
frequencies: [10 MHz, 18 GHz]  # R&S technical information on the NRP-Z22, -Z23 and -Z24
levels: [2 nW, 1.5 W]  # R&S technical information on the NRP-Z22, -Z23 and -Z24; R&S manuals 1137.7858.32 and 1168.8579.12. The older says 1.5 W, the newer 2 W
