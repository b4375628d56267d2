// The ways to show the stations on the map. Each gives { legend, markOf(station) } for the stations shown, which are places in
// the layout. A mark has a shape and an ink, and perhaps an edge, a text to go inside it and a note to go after its name.
import { colour, key, ramp, rampLegend, swatch } from "./canvas.js";
import { loss, number } from "./format.js";
import { byChannel } from "./stationList.js";

const LOSS_STEP = 0.05;

// Steps of this many degrees keep hues far apart, however many channels are in use.
const GOLDEN_ANGLE = 137.5;

// Each differs in shape as well as in colour.
const MARKS = {
  held: { symbol: "●", shape: "disc", colour: "blue", text: "holds it" },
  unconfirmed: { symbol: "◆", shape: "diamond", colour: "orange", text: "granted, not confirmed" },
  leaving: { symbol: "▼", shape: "wedge", colour: "orange", text: "may still be on it" },
  free: { symbol: "○", shape: "ring", colour: "muted", text: "free, not held" },
  busy: { symbol: "▲", shape: "triangle", colour: "red", text: "busy" },
  barred: { symbol: "■", shape: "square", colour: "text", text: "blocked, drained or not allowed" },
  unknown: { symbol: "✕", shape: "cross", colour: "purple", text: "unknown" },
};
const SHARED_MARKS = {
  held: { ...MARKS.held, text: "on it" },
  unconfirmed: { ...MARKS.unconfirmed, text: "given it, not confirmed" },
  leaving: MARKS.leaving,
  planned: { symbol: "▲", shape: "triangle", colour: "orange", text: "planned to move there" },
  free: { ...MARKS.free, text: "elsewhere" },
  staying: { symbol: "◇", shape: "diamond", colour: "green", text: "elsewhere, and must stay" },
  barred: MARKS.barred,
  unknown: MARKS.unknown,
};
const MARK_OF_CAUSE = {
  held: "held", busy: "busy", blocked: "barred", not_allowed: "barred", drained: "barred", reserved: "barred",
  stale: "unknown", unmeasured: "unknown", undecided: "unknown", changing: "unknown",
};

// In a shared network the mode is the cause only where the station would move.
const SHARED_MARK_OF_CAUSE =
  { ...MARK_OF_CAUSE, move_planned: "planned", frozen: "planned", advise: "planned", must_stay: "staying" };

function use({ layout, causes, unconfirmed, leaving }, shown) {
  const [marks, markOfCause] = layout.shared ? [SHARED_MARKS, SHARED_MARK_OF_CAUSE] : [MARKS, MARK_OF_CAUSE];
  const nameOf = station => unconfirmed?.has(station) ? "unconfirmed"
    : leaving?.has(station) ? "leaving"
    : markOfCause[causes[station] ?? "changing"] ?? "free";
  const amountOf = name => number(shown.filter(station => nameOf(station) === name).length);
  const inks = Object.fromEntries(Object.entries(marks).map(([name, mark]) => [name, colour(mark.colour)]));
  return {
    legend: Object.entries(marks).map(([name, mark]) => key(mark.symbol, mark.colour, `${mark.text}: ${amountOf(name)}`)),
    markOf: station => ({ shape: marks[nameOf(station)].shape, ink: inks[nameOf(station)] }),
  };
}

function band({ layout }) {
  const [lastBand, edge] = [Math.max(...layout.bands), colour("muted")];
  return {
    legend: [rampLegend("Sensing band", 0, `${lastBand}`)],
    markOf(station) {
      const own = layout.bands[station];
      return { shape: "disc", ink: `rgb(${ramp(own / Math.max(lastBand, 1))})`, edge, note: `band ${own}` };
    },
  };
}

/** Shows each station that has a channel as a disc with the channel's number in it, so that colour is never the only sign. */
function numbered({ views }, shown, legend, styleOf) {
  const [lacking, edge] = [{ shape: "square", ink: colour("text") }, colour("muted")];
  const amountLacking = shown.filter(station => !views[station]?.channels.length).length;
  const isInDoubt = view => view?.confirmed.length < view?.channels.length || view?.leaving.length > 0;
  const amountInDoubt = shown.filter(station => isInDoubt(views[station])).length;
  return {
    legend: [
      ...legend,
      amountLacking > 0 && key("■", "text", `no channel: ${number(amountLacking)}`),
      amountInDoubt > 0 && key("?", "orange", `not confirmed by its radio: ${number(amountInDoubt)}`),
    ],
    markOf(station) {
      const [first, ...more] = views[station]?.channels ?? [];
      const text = `${first}${more.length > 0 ? "+" : ""}${isInDoubt(views[station]) ? "?" : ""}`;
      return first == null ? lacking : { shape: "disc", edge, text, ...styleOf(views[station]) };
    },
  };
}

function channel(scene, shown) {
  const { allowed } = scene.layout;
  const inUse = byChannel(scene.views.filter(Boolean)).map(([each]) => each);
  const inkOf = each => `oklch(78% 0.14 ${250 + GOLDEN_ANGLE * inUse.indexOf(each)})`;
  const groups = byChannel(shown.map(station => scene.views[station]).filter(Boolean));
  const legend = groups.map(([each, on]) =>
    swatch(inkOf(each), `channel ${each}${allowed.includes(each) ? "" : ", not allowed"}: ${number(on.length)}`));
  return numbered(scene, shown, legend, view => ({ ink: inkOf(view.channels[0]), textInk: "#000" }));
}

function expectedLoss(scene, shown) {
  // Over all floors, so that a colour means the same on each.
  const worst = Math.max(LOSS_STEP, ...scene.views.map(view => view?.expected_loss ?? 0));
  const most = LOSS_STEP * Math.ceil(worst / LOSS_STEP);
  return numbered(scene, shown, [rampLegend("Expected loss", 0, `${Math.round(100 * most)}%`)], view => {
    const share = view.expected_loss / most;
    return { ink: `rgb(${ramp(share)})`, textInk: share < 0.5 ? "#fff" : "#000", note: loss(view.expected_loss) };
  });
}

export const LOOKS = { use, band, channel, loss: expectedLoss };
