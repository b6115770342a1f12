#import "common.typ": *
#show: base.with("Tem hiệu chuẩn / Calibration label")
#set page(width: 60mm, height: auto, margin: 1.5mm, foreground: watermark(17pt))
#set text(size: 7.5pt)
#set par(leading: 0.5em, spacing: 0.6em)
#show: narrow.with(18)

#block(stroke: 0.8pt + ink, radius: 1.2mm, inset: 1.8mm, width: 100%)[
  #align(center)[
    #text(weight: "bold", fill: ink, d.label.lab) \
    #text(weight: "bold", size: 9pt, both("TEM HIỆU CHUẨN", "Calibration label"))
    #if d.specimen [\ #text(fill: red, weight: "bold")[MẪU / SPECIMEN]]
  ]
  #line(length: 100%, stroke: 0.4pt + ink)
  #grid(
    columns: (auto, 1fr), column-gutter: 2mm, row-gutter: 1.3mm,
    both("Số", "No."), strong(d.number),
    both("Kiểu", "Model"), d.label.item,
    both("Số máy", "Serial"), d.label.serial,
    both("Ngày HC", "Calibrated"), d.days,
    both("Hiệu lực đến", "Due"), strong(d.due),
  )
  #if d.beyond_scope { text(size: 6pt, both("‡ Có điểm ngoài phạm vi ĐLVN 355", "Points beyond scope")) }
]
