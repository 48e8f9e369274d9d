// The look of the PDF. Its words and their language come from the report.
#let (title, subtitles, contents-title, language, region, ..rest) = json("texts.json")
#let (logo, colour, text-colour, running-title, chapters, lists) = rest
#set document(title: title, date: none)
#set page(paper: "a4", margin: (x: 2cm, y: 2.2cm))
// Both come with Typst. Left to choose, it may take a system font whose check boxes are blank.
#let fonts = ("Libertinus Serif", (name: "DejaVu Sans Mono", covers: regex("[☐☒]")))
#set text(font: fonts, size: 10.5pt, lang: language, region: region)
#set smartquote(enabled: false)
#set par(spacing: 1em)
#show link: set text(fill: rgb("#00508c"))
#show heading.where(level: 1): it => pagebreak(weak: true) + text(size: 18pt, it) + v(0.5em)
#show heading.where(level: 2): set text(size: 14pt)
#show heading: set text(fill: rgb(text-colour))
#show heading: set block(above: 1.5em, below: 0.8em)
#show footnote.entry: set text(size: 8pt)
// Also for the lists and tables inside it, which would take the wide spacing of a quotation.
#show quote.where(block: true): set block(above: 1em, below: 1em)
#show quote.where(block: true): it => block(width: 100%, inset: 7pt, fill: luma(243), text(size: 9.5pt, it.body))

// A path or a line of data has no spaces to wrap at. It breaks after a separator, or else where it must.
#show regex("\\S{30,}"): it => {
  // Beside these, a comma is probably part of a number.
  let separators = if it.text.contains(regex("[;|/]")) { "\\\\/_;|" } else { "\\\\_," }
  let part = regex("[^" + separators + "]{1,30}[" + separators + "]*|[" + separators + "]+")
  // An empty box allows a break, and puts no sign into text that is copied.
  it.text.matches(part).map(found => found.text).join(box())
}
// A formula that is too wide shrinks, and wraps if it would get too small.
#let smallest-formula = 0.75
#show math.equation.where(block: true): it => layout(room => {
  let width = measure(it).width
  if width <= room.width { return align(center, it) }
  let formula = it
  let parts = it.body.at("children", default: ())
  if width * smallest-formula > room.width and parts != () and linebreak() not in parts {
    width = calc.max(room.width / smallest-formula, ..parts.map(part => measure(math.equation(part)).width))
    formula = math.equation(it.body)
  }
  let whole = box(width: width, formula)
  let factor = room.width / width
  block(width: 100%, height: measure(whole).height * factor, place(top + left, scale(factor * 100%, origin: top + left, whole)))
})

#show figure: set block(breakable: true, above: 0.6em, below: 0.8em)
#set table(inset: (x: 3pt, y: 3.2pt), stroke: (_, y) => (bottom: 0.3pt + luma(190)), fill: (_, y) => if y == 0 { luma(235) })
#set table.hline(stroke: 0.6pt)
#show table: set text(size: 8pt, number-width: "tabular", hyphenate: false)
#show table: set align(start)
#set table.cell(breakable: false)

#let caption(body) = block(sticky: true, above: 1.3em, below: 0.5em, text(size: 9.5pt, body))
#let with-next(body) = block(sticky: true, width: 100%, above: 1em, below: 1em, body)
#let whole(body, sticky: false) = block(breakable: false, sticky: sticky, width: 100%, above: 0.6em, below: 0.8em, body)
#let whole-with-next = whole.with(sticky: true)
#let whole-list(body) = block(breakable: false, width: 100%, body)
#let figure-caption(body) = block(above: 0.3em, below: 0.6em, text(size: 9.5pt, body))
#let remark(body) = block(above: 0.6em, below: 1.3em, text(size: 8pt, body))
// Typst would count a note again wherever a table's head repeats it, and print those of headings below the contents.
#let in-contents = "*"
#show outline: set footnote(numbering: in-contents)
#let numbered(number, note) = context if footnote.numbering != in-contents {
  set footnote(numbering: _ => number)
  note
}
#let tall-cells(body) = {
  set table.cell(breakable: true)
  body
}
#let horizontalrule = line(length: 100%)
#let divider = horizontalrule

#let rule-colour = if colour == none { luma(150) } else { rgb(colour) }
#let running-head = context {
  let begun = query(heading.where(level: 1, outlined: true, bookmarked: auto))
  begun = begun.filter(it => it.location().page() <= here().page())
  // One part of a large report may begin in the middle of a chapter.
  let chapter = sys.inputs.at("open-chapter", default: contents-title)
  // As plain text, since the heading itself may hold a footnote or an anchor.
  if begun != () { chapter = chapters.at(str(begun.last().at("label", default: <unnamed>)), default: "") }
  set text(size: 8.5pt, fill: luma(80))
  block(stroke: (bottom: 0.5pt + rule-colour), inset: (bottom: 4pt), grid(
    columns: (auto, 1fr), column-gutter: 2em, align: (start + bottom, end + bottom), running-title, chapter,
  ))
}
#set page(numbering: "1", header: running-head)

#let with-positions(parts) = parts.map(((words, position)) => {
  (sub: sub, sup: super).at(position, default: it => it)(words)
}).join()
#let contents = outline(title: contents-title, depth: 2)
// None for what a trial of some pages lacks.
#let page-of(anchor) = query(label(anchor)).map(it => it.location().page()).at(0, default: none)
