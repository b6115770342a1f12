#import "common.typ": *
#show: base.with("Giấy chứng nhận hiệu chuẩn / Calibration certificate")
#let f = d.fields
#pdf.attach(
  "certificate.xml", relationship: "alternative", mime-type: "application/xml",
  description: "Giấy chứng nhận hiệu chuẩn điện tử / Digital calibration certificate",
)

#set text(size: 9.5pt)
#set par(leading: 0.6em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (left: 22mm, right: 20mm, top: 21mm, bottom: 28mm),
  background: {
    place(center + horizon, rect(width: 100% - 20mm, height: 100% - 20mm, stroke: 1.2pt + ink))
    place(center + horizon, rect(width: 100% - 22.4mm, height: 100% - 22.4mm, stroke: 0.3pt + ink))
  },
  foreground: watermark(62pt),
  header: if d.specimen {
    align(center, text(size: 8pt, weight: "bold", fill: red)[
      MẪU, KHÔNG CÓ GIÁ TRỊ / SPECIMEN, NOT VALID #if d.simulated [· MÔ PHỎNG / SIMULATED]
    ])
  },
  footer-descent: 3mm,
  footer: context {
    set text(size: 7.5pt)
    set par(spacing: 0.5em)
    line(length: 100%, stroke: 0.3pt + ink)
    grid(
      columns: (1fr, auto), gutter: 4mm,
      [#both("Số", "No.") #d.number],
      [#both("Trang", "Page") #counter(page).display("1/1", both: true)],
    )
    text(size: 6.5pt, both(
      "Không sao chép rời khi chưa có sự đồng ý bằng văn bản.",
      "Not to be reproduced in part without written approval.",
    ))
  },
)
#set table(stroke: 0.4pt + luma(70), inset: (x: 4pt, y: 3.2pt), align: center + horizon)
#show table: set text(size: 9pt)
#show heading: set text(size: 9.5pt, fill: ink)
#show heading: set block(above: 1.3em)
#let head(vi, english) = table.cell(fill: ink.lighten(92%), strong(stacked(vi, english)))
#let label(vi, english) = stacked(vi + ":", english)
#let statement(vi, english) = block(breakable: false, text(size: 9pt, stacked(vi, english)))
// A footer repeats, so a mark is explained on each page that its table reaches.
#let notes(columns, all) = if all.len() == 0 { () } else {
  (table.footer(table.cell(colspan: columns, stroke: (x: none, bottom: none), align: left, text(
    size: 8pt, all.map(note => both(note.vi, note.en)).join(h(1em)),
  ))),)
}

#grid(
  columns: if d.logo == none { (1fr,) } else { (24mm, 1fr, 24mm) },
  align: center + horizon,
  ..if d.logo != none { (image(d.logo, width: 22mm, height: 22mm, fit: "contain"),) },
  [
    #text(size: 10.5pt, fill: ink, strong(d.lab.name))
    #if d.lab.english != none [\ #text(size: 11.5pt, en(d.lab.english))]
    #if d.lab.address != none [\ #text(size: 8.5pt, d.lab.address)]
    #if d.credentials.len() > 0 [\ #text(size: 8pt, d.credentials.map(it => [#both(it.vi, it.en): #it.text]).join([ · ]))]
  ],
)
#line(length: 100%, stroke: 0.6pt + ink)
#v(3mm)
#align(center)[
  #text(size: 16.5pt, fill: ink, strong[GIẤY CHỨNG NHẬN HIỆU CHUẨN]) \
  #text(size: 13pt, en[Calibration Certificate])

  #text(size: 10.5pt)[#both("Số", "No.") #strong(d.number)#if d.stamp != none [#h(8mm) #both("Số tem", "Stamp no.") #strong(d.stamp)]]
]
#if d.replaces != none {
  align(center, statement(
    "Thay thế giấy chứng nhận số " + d.replaces + ".",
    "Replaces certificate no. " + d.replaces + ".",
  ))
}
#v(2mm)

#let wide(body) = grid.cell(colspan: 3, body)
#grid(
  columns: (41mm, 1fr, 25mm, 0.8fr), column-gutter: 2mm, row-gutter: 3.4mm,
  label("Tên đối tượng", "Item"), wide(strong(f.at("dut.name"))),
  label("Kiểu", "Model"), narrow(20, f.at("dut.model")), label("Số", "Serial"), narrow(16, f.at("dut.serial")),
  label("Nơi sản xuất", "Manufacturer"), narrow(20, f.at("dut.manufacturer")),
  label("Năm", "Year made"), f.at("dut.year"),
  label("Đặc trưng kỹ thuật", "Characteristics"), wide(stacked(d.characteristics.vi, d.characteristics.en)),
  ..if d.meter != none { (label("Máy đo công suất", "Read with the meter"), wide(d.meter)) },
  label("Cơ sở sử dụng", "Customer"), wide(d.customer),
  label("Phương pháp thực hiện", "Method"), wide(stacked(d.method.vi, d.method.en)),
  label("Chuẩn được sử dụng", "Standards"),
  wide(for (model, serial, number) in d.standards {
    block(spacing: 0.6em)[#model, #both("số", "serial") #serial\; #both("giấy chứng nhận", "certificate") #number]
  }),
  label("Điều kiện môi trường", "Conditions"), wide(d.temperature + "; " + d.humidity),
  ..for (key, title) in d.field_lines { (label(title.vi, title.en), wide(f.at(key))) },
)

// The dates and the outcome stay with the signatures, which therefore never stand alone.
#block(breakable: false, above: 3.4mm)[
  #grid(
    columns: (41mm, 1fr, 25mm, 0.8fr), column-gutter: 2mm, row-gutter: 3.4mm,
    label("Phạm vi hiệu chuẩn", "Range calibrated"), wide({
      stacked(strong(d.range.vi), d.range.en)
      if d.beyond_scope { statement("Có điểm ngoài phạm vi của ĐLVN 355:2021.", "Some points lie outside the procedure's scope.") }
    }),
    label("Kết quả", "Results"),
    wide(stacked(
      [Đạt yêu cầu U ≤ 0,5 dB. Xem kết quả#if d.remarks.len() > 0 [ và ghi chú] ở các trang sau.],
      [Meets U ≤ 0.5 dB. See the results#if d.remarks.len() > 0 [ and remarks] on the following pages.],
    ) + for each in d.beside_verdict {
      let vi = if each.warns { text(fill: red, weight: "bold", each.vi) } else { each.vi }
      block(above: 2.2mm, text(size: 8.5pt, stacked(vi, each.en)))
    }),
    label("Ngày hiệu chuẩn", "Date of calibration"), d.days, label("Hiệu lực đến", "Valid until"), strong(d.due),
    label("Ngày cấp", "Date of issue"), d.date, label("Biên bản số", "Record"), narrow(16, f.at("record.number")),
    ..if d.reviewed { (label("Người soát lại", "Reviewed by"), wide(f.at("record.reviewer"))) },
  )
  #v(2mm)
  #grid(
    columns: (1fr, 1fr), column-gutter: 8mm, row-gutter: 21mm, align: center,
    strong(stacked("Người thực hiện", "Calibrated by")),
    strong(stacked("Người duyệt (ký tên, đóng dấu)", "Approved by (signature and seal)")),
    f.at("record.operator"), [#d.approver#if d.title != none [\ #text(size: 9pt, d.title)]],
  )
]

#pagebreak()
#align(center, text(size: 11.5pt, fill: ink, stacked(strong[KẾT QUẢ HIỆU CHUẨN], "Calibration results")))

= #both("1. Kiểm tra bên ngoài và kỹ thuật: đạt", "Visual and technical inspection: met")

= #both("2. Hệ số sóng đứng", "Standing wave ratio")
#table(
  columns: (1fr,) * 5,
  table.header(
    head("Tần số (MHz)", "Frequency"), head("Giới hạn dưới", "Lower limit"), head("Giới hạn trên", "Upper limit"),
    head("SWR", "Measured"), head("Độ KĐBĐ (k = 2)", "Uncertainty"),
  ),
  ..d.swr.map(row => (
    row.frequency, row.lower, row.upper,
    if row.flagged { text(fill: red, weight: "bold", row.value + " *") } else { row.value },
    row.uncertainty,
  )).flatten(),
  ..notes(5, d.swr_notes),
)
#statement(d.swr_source.vi, d.swr_source.en)

= #both("3. Hệ số hiệu chuẩn", "Calibration factor")
#block(sticky: true, breakable: false, width: 100%, inset: 2mm, stroke: 0.4pt + ink, text(size: 9pt, stacked(
  [*Cách dùng K.* #d.how_to_use.vi], [How to use K. #d.how_to_use.en],
)))
#for each in d.factors {
  block(breakable: each.rows.len() > 15, table(
    columns: (1fr,) * 3,
    table.header(
      table.cell(colspan: 3, stroke: none, align: left, strong[#both("Mức công suất", "Level") #each.level#for note in d.beside_k [; #both(note.vi, note.en)]]),
      head("Tần số (MHz)", "Frequency"), head("Hệ số hiệu chuẩn (%)", "Calibration factor K"),
      head("Độ KĐBĐ (%) (k = 2)", "Expanded uncertainty U"),
    ),
    ..each.rows.map(row => row.slice(0, 3)).flatten(),
    ..notes(3, each.notes),
  ))
}
#if d.plotted { image("factors.svg", width: 100%, alt: "K against frequency") }
#if d.levels.rows.len() > 0 {
  block(breakable: d.levels.rows.len() > 15, table(
    columns: (1fr,) * 5,
    table.header(
      table.cell(colspan: 5, stroke: none, align: left, strong(both(d.levels.title.vi, d.levels.title.en))),
      ..d.levels.heads.map(each => head(each.vi, each.en)),
    ),
    ..d.levels.rows.map(row => (
      row.frequency, row.level, row.lowest,
      if row.flagged { text(fill: red, weight: "bold", row.difference + " *") } else { row.difference },
      row.allowed,
    )).flatten(),
    ..notes(5, (d.levels.note,)),
  ))
}

= #both("4. Độ không đảm bảo đo và quy tắc quyết định", "Uncertainty and decision rule")
#statement(d.definition.vi + " " + d.coverage.vi, d.definition.en + " " + d.coverage.en)
#statement(
  "Theo mục 9 của ĐLVN 355:2021, đầu đo được cấp chứng chỉ khi U ≤ 0,5 dB tại mọi điểm; U lớn nhất là " + d.worst + " dB. SWR được so trực tiếp với giới hạn của nhà sản xuất, không có dải bảo vệ, và không ảnh hưởng đến quyết định.",
  "By clause 9 of ĐLVN 355:2021 a sensor is certified when U ≤ 0.5 dB at every point; the largest U is " + d.worst.replace(",", ".") + " dB. The SWR is compared with its maker's limits with no guard band, and does not affect the decision.",
)
#statement(d.scope.vi, d.scope.en)

#block(breakable: d.references.len() > 8, above: 1.3em)[
  = #both("5. Chuẩn, thiết bị và liên kết chuẩn", "Standards, equipment and traceability")
  #for each in d.traceability { statement(each.vi, each.en) }
  #show table.cell: set text(size: 8pt)
  #table(
    columns: (1.25fr, 1.3fr, 0.8fr, 1.2fr, 1.1fr, 0.9fr),
    table.header(
      head("Tên", "Name"), head("Kiểu", "Model"), head("Số", "Serial"),
      head("Giấy chứng nhận", "Certificate"), head("Nơi cấp", "Issued by"), head("Hiệu lực đến", "Valid until"),
    ),
    ..d.references.map(((name, ..cells)) => (
      if name.en == "" { narrow(14, name.vi) } else { stacked(name.vi, name.en) },
      ..cells.map(cell => narrow(11, cell)),
    )).flatten(),
  )
]
#block(breakable: d.served.len() > 4, {
  show table.cell: set text(size: 8pt)
  table(
    columns: (1fr, 3.5fr),
    table.header(head("Chuẩn", "Standard"), head("Dùng cho các điểm đo", "Points that it served")),
    ..d.served.map(((model, serial, uses)) => (
      [#narrow(16, model) \ #narrow(16, serial)],
      table.cell(align: left + horizon, for use in uses { block(spacing: 0.8em, stacked(use.vi, use.en)) }),
    )).flatten(),
  )
})

#if d.remarks.len() + d.amendments.len() > 0 or d.reason != none [= #both("6. Ghi chú", "Remarks")]
#let closing = (
  ..d.remarks.map(remark => statement(remark.vi, remark.en)),
  ..if d.reason != none { (block(text(size: 9pt)[#both(d.reason_title.vi, d.reason_title.en) \ #d.reason]),) },
  ..d.amendments.map(change => statement("Nội dung sửa đổi – " + change.vi, "Amended – " + change.en)),
)
// The last remark stays with the end mark, which would otherwise have a page to itself.
#for (n, each) in closing.enumerate(start: 1) { block(sticky: n == closing.len(), each) }

#block(breakable: false, width: 100%, text(size: 8.5pt)[
  #both("Mã nhận dạng số liệu:", "Fingerprint of the run") #d.fingerprint \
  #both("Phần mềm:", "Software") dlvn355 #d.software
  #align(center)[— #both("Hết", "End of the certificate") —]
])
