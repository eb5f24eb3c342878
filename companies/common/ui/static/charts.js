// Draws each [data-chart] from the description inside it. Plotly loads only on a page that has one.

const plotlyAddress = document.currentScript.dataset.plotly;
let plotly;

function loadPlotly() {
  plotly ??= new Promise((resolve) => {
    const script = Object.assign(document.createElement("script"), { src: plotlyAddress });
    script.addEventListener("load", () => resolve(window.Plotly));
    document.head.append(script);
  });
  return plotly;
}

function token(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(name).trim();
}

function withTokens(key, value) {
  return typeof value === "string" && /^--[\w-]+$/.test(value) ? token(value) || value : value;
}

function styled(layout) {
  const axis = {
    automargin: true,
    fixedrange: true,
    gridcolor: token("--line"),
    zeroline: false,
    ticklabelstandoff: 6,
  };
  const title = (own) => own?.title && { standoff: 10, font: { size: 12 }, ...own.title };
  return {
    font: { family: token("--font"), size: 11, color: token("--muted") },
    hoverlabel: {
      align: "left",
      bgcolor: token("--ink"),
      bordercolor: token("--ink"),
      font: { family: token("--font"), size: 12, color: "#fff" },
    },
    dragmode: false,
    hovermode: "x",
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", itemdoubleclick: false },
    margin: { l: 4, r: 8, t: 8, b: 4 },
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    showlegend: false,
    ...layout,
    xaxis: { ...axis, tickangle: 0, ...layout.xaxis, title: title(layout.xaxis) },
    yaxis: { ...axis, ...layout.yaxis, title: title(layout.yaxis) },
  };
}

async function draw(element) {
  element.removeAttribute("data-chart");
  const { data, layout } = JSON.parse(element.firstElementChild.textContent, withTokens);
  const library = await loadPlotly();
  await library.newPlot(element, data, styled(layout), { displayModeBar: false, responsive: true });
  element.classList.add("drawn");
}

document.addEventListener("htmx:load", () => document.querySelectorAll("[data-chart]").forEach(draw));
document.addEventListener("htmx:beforeCleanupElement", (event) => {
  if (event.target.classList?.contains("drawn")) window.Plotly.purge(event.target);
});
