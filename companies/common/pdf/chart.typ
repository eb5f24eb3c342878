// Draws the shapes that drawing.py has worked out.

#import "text.typ": *

#let mark(it) = {
  let (size, fill) = (it.size * 0.6pt, colour(it.color))
  if it.symbol == "circle" { return circle(radius: size / 2, fill: fill) }
  let triangle = polygon.regular(size: size * 1.5, vertices: 3, fill: fill)
  rotate(if it.symbol == "triangle-down" { 180deg } else { 0deg }, triangle)
}

#let plot(it, width, height) = box(width: width, height: height, {
  let spot((x, y)) = (x * width, (1 - y) * height)
  let around(point, body, alignment: center + horizon) = {
    let (x, y) = spot(point)
    place(dx: x, dy: y, box(width: 0pt, height: 0pt, place(alignment, body)))
  }
  let caption(string, side) = box(width: 40mm, align(side, text(muted, 7pt, shortened(string, 24))))

  let last = none
  for (y, string) in it.y_ticks {
    if last != none and calc.abs(y - last) * height < 7.5pt { continue }
    last = y
    if it.has_grid { place(line(start: spot((0, y)), end: spot((1, y)), stroke: rule)) }
    around((0, y), move(dx: -3pt, caption(string, right)), alignment: right + horizon)
  }
  for area in it.areas {
    let ((x0, y0), (x1, y1)) = area.corners
    place(polygon(fill: colour(area.colour), ..((x0, y0), (x1, y0), (x1, y1), (x0, y1)).map(spot)))
  }
  place(line(start: spot((0, 0)), end: spot((1, 0)), stroke: 0.5pt + colour("control")))
  for (x, string) in it.x_ticks {
    place(line(start: spot((x, 0)), angle: 90deg, length: 2pt, stroke: 0.5pt + colour("control")))
    around((x, 0), move(dy: 4.5pt, caption(string, center)), alignment: center + top)
  }
  for path in it.strokes {
    let (first, ..rest) = path.points.map(spot)
    let dash = if path.is_dashed { (2.5pt, 2pt) }
    let pen = (paint: colour(path.colour), thickness: path.width * 0.6pt, dash: dash, join: "round")
    place(curve(stroke: pen, curve.move(first), ..rest.map(point => curve.line(point))))
  }
  for each in it.marks { around(each.at, mark(each)) }
})

#let chart(it, height) = figure(alt: it.summary, {
  set align(left)
  layout(size => {
    let widths = it.y_ticks.map(((_, string)) => measure(text(7pt, shortened(string, 24))).width)
    let margin = calc.max(0pt, ..widths) + 4pt
    pad(left: margin, top: 3pt, bottom: 11pt, plot(it, size.width - margin, height - 14pt))
  })
  let key((name, tone)) = box(circle(radius: 2.6pt, fill: colour(tone))) + h(3pt) + words(name)
  if it.legend != () { block(above: 6pt, text(muted, 8pt, it.legend.map(key).join(h(10pt)))) }
})
