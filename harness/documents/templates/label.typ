#import "common.typ": *
#show: base.with("Tem hiệu chuẩn / Calibration label")
#set page(width: 45mm, height: 28mm, margin: 1.9mm, foreground: watermark(13pt), background: rect(
  width: 100% - 1.6mm, height: 100% - 1.6mm, stroke: 0.6pt + ink, radius: 1mm,
))
#set par(leading: 0.42em, spacing: 0.5em)
#show: narrow.with(18)

#let face(size) = block(width: 100%, {
  set text(size: size)
  align(center)[
    #text(size: if d.label.lab.clusters().len() > 30 { 0.75em } else { 0.9em }, fill: ink, strong(d.label.lab))
    #v(0.25em)
    #strong[TEM HIỆU CHUẨN] #en[Calibration label]
    #if d.specimen [\ #text(fill: red, weight: "bold")[MẪU / SPECIMEN]]
  ]
  line(length: 100%, stroke: 0.3pt + ink)
  grid(
    columns: (auto, 1fr), column-gutter: 1.2mm, row-gutter: 0.45em,
    both("Số", "No."), strong(d.number),
    ..if d.stamp != none { (both("Số tem", "Stamp"), d.label.stamp) },
    both("Kiểu", "Model"), d.label.item,
    both("Số máy", "Serial"), d.label.serial,
    both("Ngày HC", "Calibrated"), d.days,
    both("Hiệu lực đến", "Due"), strong(d.due),
  )
  if d.beyond_scope { text(size: 0.8em, both("‡ Có điểm ngoài phạm vi ĐLVN 355", "Points beyond scope")) }
})

// The label must fit the sensor, so long names make the type smaller, never the label larger.
#layout(room => {
  let size = 7pt
  while size > 2pt and measure(face(size), width: room.width).height > room.height { size -= 0.25pt }
  block(height: room.height, align(horizon, face(size)))
})
