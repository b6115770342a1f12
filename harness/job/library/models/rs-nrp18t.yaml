models: [R&S NRP18T]
levels: [300 nW, 100 mW]  # Second-hand: the family's table, in TEquipment's copy of the NRP40T's data sheet
