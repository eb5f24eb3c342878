// The page and its title. All that a report says comes in as JSON, and stays text.

#import "text.typ": *
#import "blocks.typ": blocks

#let report = json(bytes(sys.inputs.document))
#let about = (report.kind, report.period).filter(part => part != "").join(" · ")
#let sides(first, second) = text(muted, 7.8pt, grid(columns: (1fr, auto), gutter: 12pt, first, second))

#set document(title: report.title + " · " + about, author: if report.organisation == "" { "Lakmus" } else { report.organisation })
#set text(
  font: "Source Sans Pro", size: 9.8pt, fill: colour("ink"), lang: report.language,
  number-width: "tabular", ligatures: false,
)
#set par(leading: 0.55em, spacing: 9pt)
#set block(spacing: 10pt)
#set list(marker: text(muted)[•], spacing: 6.5pt, body-indent: 6pt)
#set page(
  paper: "a4", margin: (x: 18mm, top: 22mm, bottom: 19mm), header-ascent: 38%,
  header: context if here().page() > 1 { sides(words(shortened(report.title, 60)), shortened(about, 60)) },
  footer: {
    let warning = if report.warning != "" { " · " + text(ink("pre-crisis"), weight: "semibold", report.warning) }
    sides([Lakmus · #report.imprint#warning], context counter(page).display("1 / 1", both: true))
  },
)
#show heading: set text(weight: "semibold")
#show heading.where(level: 1): set text(13.5pt)
#show heading.where(level: 1): set block(above: 20pt, below: 9pt)
#show heading.where(level: 2): set text(10.8pt)
#show heading.where(level: 2): set block(above: 14pt, below: 7pt)
#show heading.where(level: 3): set text(9pt)
#show heading.where(level: 3): set block(below: 6pt)

#v(-6mm)
#grid(
  columns: (auto, auto, 1fr), gutter: 6pt, align: (left + horizon, left + horizon, right + horizon),
  pdf.artifact(image(bytes(sys.inputs.icon), format: "svg", width: 6mm)),
  text(11.5pt, weight: "semibold")[Lakmus],
  if report.organisation != report.title { text(muted, words(shortened(report.organisation, 70))) },
)
#block(above: 18pt, text(colour("accent"), 10.5pt, weight: "semibold", words(about)))
#block(above: 9pt, {
  set text(if report.title.clusters().len() > 70 { 14pt } else { 21pt }, weight: "semibold")
  par(leading: 0.4em, words(report.title))
})
#block(below: 14pt, text(muted, words(report.subtitle)))

#blocks(report.blocks)
