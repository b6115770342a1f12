#let d = json(bytes(sys.inputs.data))
#let ink = rgb("#173a6a")
#let red = rgb("#b00020")

#let en(body) = text(lang: "en", size: 0.82em, style: "italic", weight: "regular", fill: luma(60), body)
#let both(vi, english) = [#vi #en(english)]
#let stacked(vi, english) = { set par(leading: 0.52em); [#vi \ #en(english)] }

// A word of this many letters may break anywhere, so that it never runs out of its place.
#let narrow(letters, body) = {
  show regex("\S{" + str(letters) + ",}"): word => word.text.clusters().map(box).join()
  body
}

// Noto Serif keeps the two marks of a letter such as ế apart, also in bold. It is shipped with few scripts; others fall back.
#let base(title, body) = {
  set document(title: title + " " + d.number, author: d.lab.name)
  set text(font: ("Noto Serif", "Libertinus Serif"), lang: "vi", hyphenate: false, ligatures: false)
  narrow(36, body)
}

#let watermark(size) = if d.specimen {
  rotate(-32deg, text(size: size, weight: "bold", fill: red.transparentize(86%))[MẪU / SPECIMEN])
}
