name: Bench 1
laboratory:
  name: Phòng thí nghiệm Ví dụ
  address: Hà Nội

vna:
  residuals: {directivity: 0.004, tracking: 0.003, source_match: 0.01}

paths:
  - name: direct
    levels: [1 mW, 100 mW]
    source_reflection: 0.7
    standard:
      model: EXAMPLE-STD1
      serial: S-001
      max_power: 300 mW
      certificate:
        number: VD-STD-7
        valid_until: 2026-11-30
        coverage_factor: 2
        table: certificate.csv   # its uncertainty is in percentage points of the cal factor
