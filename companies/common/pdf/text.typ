// Colours, and all that can stand within a line.

#let colours = json(bytes(sys.inputs.colours))
#let colour(name, shade: "", otherwise: none) = {
  let name = name.trim("-").replace("_", "-")
  rgb(colours.at(name + shade, default: colours.at(if otherwise == none { name } else { otherwise })))
}
#let soft(tone) = colour(tone, shade: "-soft")
#let ink(tone) = colour(tone, shade: "-ink", otherwise: "ink")
#let muted = colour("muted")
#let rule = 0.5pt + colour("line")

// A line may end between two boxes, so a word too long for its column is set in several.
#let long-word = regex("[^ -]{25,}|[^ ]{45,}")
#let words(string) = if string.len() < 25 or long-word not in string { string } else {
  let pieces(word) = word.clusters().chunks(3).map(piece => box(piece.join())).join()
  string.split(" ").map(word => if long-word in word { pieces(word) } else { word }).join([ ])
}

#let shortened(string, most) = {
  let letters = string.clusters()
  if letters.len() > most { letters.slice(0, most - 1).join() + "…" } else { string }
}

#let bar(it) = box(width: 100%, height: 5pt, radius: 1.5pt, fill: soft("unknown"), {
  let width = calc.max(it.end - it.start, 0) * 100%
  place(left, dx: it.start * 100%, box(width: width, height: 100%, radius: 1.5pt, fill: colour(it.tone)))
  if it.tick != none {
    place(left, dx: it.tick * 100% - 0.5pt, dy: -1.5pt, box(width: 1pt, height: 8pt, fill: colour("ink")))
  }
})

#let swatch(it) = {
  let square = box.with(width: 5.4mm, inset: (y: 1.5pt), outset: (y: 1.3pt), radius: 2pt)
  if it.tone == "" { return square(stroke: (paint: colour("chart-line"), thickness: 0.5pt, dash: (1.5pt, 1.5pt)), hide[0]) }
  let (fill, pen) = (
    crisis: (colour("crisis"), white),
    pre_crisis: (colour("pre-crisis").lighten(50%), ink("pre-crisis")),
  ).at(it.tone, default: (soft(it.tone), ink(it.tone)))
  square(fill: fill, align(center, text(pen, weight: "semibold", if it.text == "" { hide[0] } else { it.text })))
}

#let inlines = (
  Strong: it => text(weight: "semibold", words(it.text)),
  Muted: it => text(muted, if it.is_small { 7.8pt } else { 1em }, words(it.text)),
  Remark: it => linebreak() + text(muted, 7.8pt, weight: "regular", words(it.text)),
  Code: it => text(font: "DejaVu Sans Mono", 0.85em, words(it.text)),
  Badge: it => box(
    fill: soft(it.tone), inset: (x: 4pt), outset: (y: 2.4pt), radius: 5pt,
    text(ink(it.tone), 8pt, weight: "semibold", words(it.text)),
  ),
  Swatch: swatch,
  Bar: bar,
)

#let inline(it) = {
  if type(it) == str { words(it) }
  else if type(it) == array { it.map(inline).join() }
  else if it.at("text", default: none) != "" or it.is == "Swatch" { inlines.at(it.is)(it) }
}
