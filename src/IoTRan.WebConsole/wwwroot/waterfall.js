import { areaOf, colour, drawAxes, ramp, raster, surface } from "./canvas.js";

const SPAN_MS = 60000;
const LEAST_SPAN_MS = 10000;
const STRIP_PX = 14;
const LONGEST_ROW_MS = 3000;
const [FREE, BUSY, HELD, BLOCKED] = [1, 2, 4, 8];

// Two strips, of the verdicts and of the use, over the levels of the last minute.
function draw({ rows, channels, chosen, standings }, pen, width, height) {
  const whole = areaOf(width, height);
  const area = { ...whole, top: whole.top + 2 * STRIP_PX + 10, height: whole.height - 2 * STRIP_PX - 10 };
  const channelPx = area.width / channels.length;
  const strip = (line, colourName, standing, share = 1) => {
    pen.fillStyle = colour(colourName);
    const top = whole.top + line * (STRIP_PX + 2) + STRIP_PX * (1 - share) / 2;
    const markPx = Math.max(channelPx - (channelPx > 8 ? 1 : 0), line === 1 ? 1.5 : 0.5);
    standings.forEach(
      (each, place) => each & standing && pen.fillRect(area.left + place * channelPx, top, markPx, STRIP_PX * share));
  };
  strip(0, "green", FREE, 0.4);
  strip(0, "red", BUSY);
  strip(1, "blue", HELD);
  strip(1, "text", BLOCKED, 0.4);
  Object.assign(pen, { fillStyle: colour("muted"), textAlign: "right", textBaseline: "middle" });
  ["verdict", "use"].forEach((text, line) => pen.fillText(text, area.left - 6, whole.top + line * (STRIP_PX + 2) + 7));

  const spanMs = Math.max(rows[0].atMs - rows.at(-1).atMs, LEAST_SPAN_MS);
  const x =
    { label: "channel", from: -0.5, to: channels.length - 0.5, isWhole: true, textOf: place => `${channels[place]}` };
  const { xAt, yAt } = drawAxes(pen, area, x, { label: "seconds ago", from: spanMs / 1000, to: 0 });
  pen.imageSmoothingEnabled = false;
  rows.forEach(({ image, atMs }, index) => {
    const top = Math.floor(yAt((rows[0].atMs - atMs) / 1000));
    const lastsMs = Math.min(atMs - (rows[index + 1]?.atMs ?? 0), LONGEST_ROW_MS);
    pen.drawImage(image, area.left, top, area.width, Math.ceil(area.height * lastsMs / spanMs) + 1);
  });
  pen.strokeStyle = colour("text");
  pen.setLineDash([3, 3]);
  pen.strokeRect(xAt(chosen - 0.5), area.top - 4, channelPx, area.height + 8);
}

function open(canvas, page) {
  const state = {};
  surface(canvas, (...drawing) => draw(state, ...drawing));
  canvas.addEventListener("click", event => {
    const [area, { channels }] = [areaOf(canvas.clientWidth, canvas.clientHeight), state];
    const place = Math.floor(channels.length * (event.offsetX - area.left) / area.width);
    page.invokeMethodAsync("Pick", channels[Math.min(Math.max(place, 0), channels.length - 1)]);
  });
  return state;
}

/** Adds a row of levels. One that comes with its channels is of another station, and starts afresh. See Waterfall. */
export function drawWaterfall(canvas, { channels, chosen, levels, standings }, page) {
  if (!canvas) {
    return;
  }

  const state = canvas.waterfall ??= open(canvas, page);
  const row =
    { atMs: Date.now(), image: raster(levels.length, 1, at => levels[at] === 0 ? null : ramp(levels[at] / 255)) };
  const kept = channels ? [] : state.rows.filter(each => row.atMs - each.atMs < SPAN_MS);
  Object.assign(state, { chosen, standings, channels: channels ?? state.channels, rows: [row, ...kept] });
  canvas.redraw();
}
