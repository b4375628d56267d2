// Okabe and Ito's colours, which colour-blind readers can tell apart, in shades that suit both themes.
const COLOURS =
  { blue: "#2b8fd0", orange: "#d98b00", green: "#00a577", purple: "#cc79a7", red: "#e0641a", grey: "#8592a1" };

// Each curve is thinner than those under it and has gaps of its own, so none hides another that runs the same way.
const DASHES = ["solid", "7px,5px", "2px,4px", "11px,4px,2px,4px", "4px,9px"];
const WIDTH_STEP_PX = 0.7;
const TIME_TICK_PX = 110;
const MOST_DOTS = 24;
const MOST_WHOLE_TICKS = 6;

function plotted({ name, colour, isBars, xs, ys }, place, all) {
  const color = COLOURS[colour] ?? Object.values(COLOURS)[place % 5];
  const line = { color, width: 1.6 + WIDTH_STEP_PX * (all.length - 1 - place), dash: DASHES[place % DASHES.length] };
  const marker = { color, size: line.width + 3 };
  const mode = xs.length > MOST_DOTS ? "lines" : "lines+markers";
  return { name, x: xs, y: ys, line, marker, mode, type: isBars ? "bar" : "scatter" };
}

function axisOf({ label, kind }, values, widthPx) {
  const isShort = kind === "Whole" && values.every(each => each.every(value => value < MOST_WHOLE_TICKS));
  return {
    ...label && { title: { text: label, standoff: 6 } },
    type: kind === "Time" ? "date" : "linear",
    rangemode: kind === "FromZero" || kind === "Whole" ? "tozero" : "normal",
    dtick: isShort ? 1 : undefined,
    nticks: kind === "Time" ? Math.ceil(widthPx / TIME_TICK_PX) : undefined,
    tickangle: 0,
    fixedrange: true,
    automargin: true,
    zeroline: false,
  };
}

/** The chart's curve with the new points at its end, and without those that have left its span. */
function extended(before, added) {
  const first = Math.max(before.xs.findIndex(x => x >= added.firstX), 0);
  return { ...added, xs: before.xs.slice(first).concat(added.xs), ys: before.ys.slice(first).concat(added.ys) };
}

function draw(element, { x, y, traces, goesOn }) {
  element.traces =
    goesOn && element.traces ? traces.map((trace, place) => extended(element.traces[place], trace)) : traces;
  const layout = {
    xaxis: axisOf(x, element.traces.map(each => each.xs), element.clientWidth),
    yaxis: axisOf(y, element.traces.map(each => each.ys)),
    margin: { l: 46, r: 12, t: 4, b: 24 },
    font: { family: "system-ui, sans-serif", size: 11 },
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemwidth: 36 },
    hovermode: "x",
    dragmode: false,
  };
  window.Plotly.react(element, element.traces.map(plotted), layout, { displayModeBar: false, responsive: true });
}

/** Its attribute "news" has its axes, and its curves or what they have gained. See Chart. */
export class PlotlyChart extends HTMLElement {
  static observedAttributes = ["news"];

  attributeChangedCallback(_name, _before, news) {
    // Once it is in the page, and has a size.
    queueMicrotask(() => this.isConnected && draw(this, JSON.parse(news)));
  }

  disconnectedCallback() {
    window.Plotly.purge(this);
  }
}
