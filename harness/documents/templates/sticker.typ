#import "common.typ": *
#show: base.with("Nhãn hệ số hiệu chuẩn / Sticker of calibration factors")
#set page(width: 90mm, height: 38mm, margin: 2mm, foreground: watermark(17pt), background: rect(
  width: 100% - 1.6mm, height: 100% - 1.6mm, stroke: 0.6pt + ink, radius: 1mm,
))
#set par(leading: 0.42em, spacing: 0.55em)

#let factors(heads, rows) = table(
  columns: heads.len(), align: right, inset: (x: 0.36em, y: 0.26em),
  stroke: (x, y) => (bottom: if y == 0 { 0.4pt + ink }, right: if x == 0 { 0.4pt + ink }),
  fill: (x, y) => if y > 0 and calc.even(y) { luma(236) },
  table.header(..heads.map(each => box(strong(each.replace(" ", "\u{a0}"))))),
  ..rows.flatten(),
)
#let tables(sheet) = stack(dir: ltr, spacing: 0.9em, ..sheet.blocks.map(rows => align(top, factors(sheet.heads, rows))))

#let face(n, sheet, size) = block(width: 100%, {
  set text(size: size)
  grid(
    columns: (1fr, auto), column-gutter: 2mm, row-gutter: 0.45em, align: (left, right),
    strong(d.item),
    [#text(fill: ink, strong[Hệ số hiệu chuẩn K (%)]) #en[Cal factor]#if d.pages.len() > 1 [ #n/#d.pages.len()]],
    [#both("Số", "No.") #d.number #if d.specimen { text(fill: red, weight: "bold")[MẪU / SPECIMEN] }],
    [#both("Hiệu lực đến", "Due") #strong(d.due)],
  )
  align(center, box(tables(sheet)))
  text(size: 0.9em, {
    sheet.notes.map(note => box(both(note.vi, note.en))).join([ · ])
    if d.warning != none [ · #box(both(text(fill: red, weight: "bold", d.warning.vi), d.warning.en))]
  })
})

// Long names and notes make the type smaller, never the sticker larger.
#for (n, sheet) in d.pages.enumerate(start: 1) {
  pagebreak(weak: true)
  layout(room => {
    let fits(size) = (
      measure(face(n, sheet, size), width: room.width).height <= room.height
        and measure(text(size: size, tables(sheet))).width <= room.width
    )
    let size = 7pt
    while size > 2pt and not fits(size) { size -= 0.25pt }
    block(height: room.height, align(horizon, face(n, sheet, size)))
  })
}
