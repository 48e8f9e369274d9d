// The title page, the contents, and the lists of tables and figures. It follows layout.typ.
#let list-entry(anchor, parts) = context {
  let number = page-of(anchor)
  if number == none { return }
  let words = [#with-positions(parts) #box(width: 1fr, repeat(gap: 0.15em)[.])]
  block(spacing: 0.65em, breakable: false, link(label(anchor), text(fill: black, grid(
    columns: (1fr, 2.2em), align: (start, end + bottom), words, str(number),
  ))))
}

#page(numbering: none, header: none, {
  if logo != none { place(top + center, image(logo.file, width: logo.centimetres * 1cm)) }
  align(horizon + center, {
    text(size: 26pt, weight: "bold", fill: rgb(text-colour), title)
    if colour != none { line(length: 40%, stroke: 2pt + rule-colour) }
    for line in subtitles { v(1em) + block(width: 80%, text(size: 14pt, line)) }
  })
})
#contents
#for (list-title, captions) in lists {
  heading(level: 2, outlined: false, bookmarked: true, list-title)
  for (_, anchor, parts) in captions { list-entry(anchor, parts) }
}
