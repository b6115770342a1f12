models: [R&S NRP-Z21]
levels: [200 pW, 200 mW]  # R&S technical information on the NRP-Z22, -Z23 and -Z24; R&S manuals 1137.7858.32 and 1168.8579.12
