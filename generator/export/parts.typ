// What differs when a large report is typeset in parts. It follows layout.typ.
#counter(page).update(int(sys.inputs.first-page))

// The target may lie in another part, so pdf_merge.py gives each such link its place.
#let link(target, ..body) = {
  if type(target) == label { target = "iir-anchor:" + str(target) }
  std.link(target, ..body)
}

#let pages = json(bytes(sys.inputs.at("pages", default: "{}")))
#let page-of(anchor) = pages.at(anchor, default: 0)

#let contents = {
  // The numbers have a fixed width, so that the contents are equally long before and after they are known.
  show outline.entry: it => {
    let anchor = it.element.label
    let number = box(width: 2.2em, align(end, str(page-of(str(anchor)))))
    link(anchor, text(fill: black, it.indented(none, [#it.body() #box(width: 1fr, it.fill)#sym.wj#number])))
  }
  contents
  // Only headings make contents that are tagged as such, so unseen ones stand in for those of the other parts.
  show heading: none
  pdf.artifact(for (level, anchor, parts) in rest.headings {
    [#heading(level: level, bookmarked: false, with-positions(parts))#label(anchor)]
  })
}
