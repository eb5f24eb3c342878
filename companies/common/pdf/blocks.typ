// The blocks of document.py.

#import "text.typ": *
#import "chart.typ": chart

// One that is taller than most of a page breaks after all, or its end would be lost.
#let together(body) = layout(page => {
  let is-tall = measure(body, width: page.width).height > 0.7 * page.height
  block(width: 100%, breakable: is-tall, body)
})

#let facts(it) = block(breakable: false, grid(
  columns: (1fr,) * calc.min(it.facts.len(), 5), gutter: 6pt, inset: (x: 8pt, y: 8pt), fill: colour("page"),
  ..it.facts.map(fact => {
    set par(spacing: 7pt, leading: 0.45em)
    let dot = if fact.tone != "" { box(circle(radius: 2.6pt, fill: colour(fact.tone))) + h(4pt) }
    par(text(muted, 8.3pt, dot + words(fact.label)))
    par(text(if fact.value.clusters().len() > 11 { 11pt } else { 16pt }, weight: "semibold", words(fact.value)))
    par(text(muted, 8.3pt, inline(fact.remark)))
  }),
))

#let rows(it) = {
  let (count, padding) = (it.columns.len(), if it.is_dense { (x: 2pt, y: 2.7pt) } else { (x: 4pt, y: 4.3pt) })
  let title(column) = table.cell(
    align: bottom, stroke: (bottom: 0.7pt + colour("control")),
    text(muted, if it.is_dense { 7pt } else { 8pt }, weight: "semibold", inline(column.title)),
  )
  let divider(row) = table.header(level: 2, table.cell(
    colspan: count, align: left, inset: (top: 10pt),
    text(colour("accent"), weight: "semibold", words(row.text)),
  ))
  set text(if it.is_dense { 8pt } else { 9pt }, hyphenate: false)
  let level = if it.is_dense { horizon } else { top }
  set par(leading: 0.45em)
  set table.cell(breakable: false)
  let body = table(
    columns: it.columns.map(column => if column.width == 0 { 1fr } else { column.width * 1mm }),
    align: it.columns.map(column => (left: left, center: center, right: right).at(column.align) + level),
    inset: (x, _) => padding + if x == 0 { (left: 0pt) } + if x == count - 1 { (right: 0pt) },
    stroke: (_, _) => (bottom: rule),
    ..if it.columns.any(column => column.title != "") { (table.header(..it.columns.map(title)),) },
    ..it.rows.map(row => if type(row) == array { row.map(inline) } else { divider(row) }).flatten(),
  )
  if it.rows.len() <= 8 { together(body) } else { body }
}

#let signatures(it) = block(breakable: false, above: 14pt, grid(
  columns: (1.3fr, ..(1fr,) * it.captions.len()), column-gutter: 14pt,
  ..it.roles.map(role => (
    pad(top: 17pt, words(role)),
    ..it.captions.map(caption => pad(top: 24pt, block(
      width: 100%, inset: (top: 3pt), stroke: (top: 0.5pt + muted), align(center, text(muted, 7pt, caption)),
    ))),
  )).flatten(),
))

#let blocks(parts) = for it in parts {
  if it.is == "Heading" { heading(level: it.level, words(it.text)) }
  else if it.is == "Paragraph" { block(sticky: it.leads_in, par(inline(it.text))) }
  else if it.is == "Note" { block(above: 7pt, text(muted, 8.3pt, par(inline(it.text)))) }
  else if it.is == "Bullets" { list(..it.items.map(inline)) }
  else if it.is == "Facts" { facts(it) }
  else if it.is == "Table" { rows(it) }
  else if it.is == "Signatures" { signatures(it) }
  else if it.is == "Together" { block(above: 16pt, together(blocks(it.blocks))) }
  else if it.is == "Landscape" { page(flipped: true, blocks(it.blocks)) }
  else if it.is == "Columns" {
    let shares = if it.shares == () { (1,) * it.columns.len() } else { it.shares }
    // Charts stand on one line, however long their titles.
    let level = if it.columns.flatten().all(part => part.is == "Figure") { bottom } else { top }
    block(breakable: false, grid(
      columns: shares.map(share => share * 1fr), gutter: 16pt, align: level, ..it.columns.map(blocks),
    ))
  } else if it.is == "Figure" {
    block(breakable: false, width: 100%, {
      if it.title != "" { block(below: 6pt, text(9pt, inline(it.title))) }
      chart(it.chart, it.height * 1mm)
    })
  } else if it.is == "Callout" {
    let edge = (left: 2.5pt + colour(it.tone))
    let inset = (x: 11pt, y: if it.title == "" { 6pt } else { 10pt })
    together(block(width: 100%, inset: inset, fill: soft(it.tone).lighten(35%), stroke: edge, {
      if it.title != "" { block(text(ink(it.tone), 13pt, weight: "semibold", words(it.title))) }
      blocks(it.blocks)
    }))
  } else { panic("No such block", it.is) }
}
