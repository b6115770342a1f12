#let d = json(bytes(sys.inputs.data))
#let ink = rgb("#173a6a")
#let red = rgb("#b00020")

#let en(body) = text(lang: "en", size: 0.8em, style: "italic", weight: "regular", fill: luma(60), body)
#let both(vi, english) = [#vi #en(english)]
#let stacked(vi, english) = { set par(leading: 0.38em); [#vi \ #en(english)] }

#let base(title, body) = {
  set document(title: title + " " + d.number, author: d.lab.name)
  set text(font: "Libertinus Serif", lang: "vi", hyphenate: false, ligatures: false)
  // A very long word may break anywhere, so that it never runs off the page.
  show regex("\S{36,}"): word => word.text.clusters().map(box).join()
  body
}

#let watermark(size) = if d.specimen {
  rotate(-32deg, text(size: size, weight: "bold", fill: red.transparentize(86%))[MẪU / SPECIMEN])
}
