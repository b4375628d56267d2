import { colour, key, ramp, rampLegend, raster } from "./canvas.js";
import { number } from "./format.js";
import { LOOKS } from "./mapLooks.js";

const HEAT_OPACITY = 0.5;
const MOST_LINKS = 6000;
const MOST_LABELS = 100;
const LONGEST_LABEL_PX = 160;
const LINE_PX = 14;
const LEAST_NUMBERED_PX = 6;
const TEXT_DROP_PX = 4;
const CORNERS = {
  triangle: [[0, -1.2], [1.1, 0.8], [-1.1, 0.8]],
  wedge: [[0, 1.2], [1.1, -0.8], [-1.1, -0.8]],
  square: [[-0.8, -0.8], [0.8, -0.8], [0.8, 0.8], [-0.8, 0.8]],
  diamond: [[0, -0.9], [0.9, 0], [0, 0.9], [-0.9, 0]],
};

/** The radio environment map as an image, with the levels at the ends of its colours. */
export function heatOf(grid) {
  const least = 5 * Math.floor(Math.min(...grid.dbm) / 5);
  const most = Math.max(5 * Math.ceil(Math.max(...grid.dbm) / 5), least + 10);
  const levelAt = (column, row) => grid.dbm[(grid.rows - 1 - row) * grid.columns + column];
  const image = raster(grid.columns, grid.rows, (column, row) => ramp((levelAt(column, row) - least) / (most - least)));
  return { grid, image, least, most };
}

/** The places of the stations on the floor that is shown. One whose floor is not given is on them all. */
function shownIn({ layout, floor }) {
  const elsewhere = new Set(layout.floors.filter(each => floor != null && each.number !== floor).flatMap(each => each.stations));
  return new Set([...layout.ids.keys()].filter(station => !elsewhere.has(station)));
}

export function legendOf(scene) {
  const { layout, heat, incumbents } = scene;
  const shown = shownIn(scene);
  const unplaced = layout.unplaced.filter(station => shown.has(station));
  const where = layout.shared ? "spread out" : "on a circle";
  const level = layout.floors.length > 1 ? "Level, over all floors" : "Level";
  return [
    ...LOOKS[scene.look](scene, [...shown]).legend,
    scene.showsLinks && scene.links.sharing.length > 0 && key("━━", "red", "neighbours that share a channel"),
    unplaced.length > 0 && key("◌", "muted", `no position, so ${where}: ${number(unplaced.length)}`),
    incumbents.length > 0 && key("◎", "red", "added incumbent"),
    heat && rampLegend(level, heat.least, `${heat.most} dBm`, HEAT_OPACITY),
  ];
}

/** The id of the station that is shown nearest to a place, if one is within reach. */
export function stationNear(scene, place, units, reachPx) {
  const [{ ids, x, y }, shown] = [scene.layout, [...shownIn(scene)]];
  const distancesPx = shown.map(each => Math.hypot((x[each] - place.x) / units.x, (y[each] - place.y) / units.y));
  return ids[shown[distancesPx.indexOf(Math.min(reachPx, ...distancesPx))]];
}

export function paintMap(pen, { xAt, yAt }, area, scene) {
  const { layout, heat } = scene;
  if (heat) {
    const [left, top] = [xAt(heat.grid.least_x), yAt(heat.grid.greatest_y)];
    pen.globalAlpha = HEAT_OPACITY;
    pen.drawImage(heat.image, left, top, xAt(heat.grid.greatest_x) - left, yAt(heat.grid.least_y) - top);
    pen.globalAlpha = 1;
  }

  const [xs, ys] = [layout.x.map(xAt), layout.y.map(yAt)];
  const shown = shownIn(scene);
  const isSeen = xs.map((x, each) => x > 0 && x < area.left + area.width && ys[each] > 0 && ys[each] < area.top + area.height);
  const seen = [...shown].filter(station => isSeen[station]);
  const radius = Math.min(Math.max(Math.sqrt(area.height * area.height / (seen.length + 1)) / 6, 2), 8);
  const chosen = layout.ids.indexOf(scene.chosen);
  const isOnFloor = (a, b) => shown.has(a) && shown.has(b);
  if (scene.showsLinks) {
    const isInSight = (a, b) => isOnFloor(a, b) && (isSeen[a] || isSeen[b]);
    paintLinks(pen, xs, ys, scene.links.all, isInSight, colour("muted"), layout.shared ? 0.15 : 0.3);
    const isOnShownChannel = station => scene.look !== "use" || scene.causes[station] === "held";
    const isShared = (a, b) => isInSight(a, b) && isOnShownChannel(a) && isOnShownChannel(b);
    paintLinks(pen, xs, ys, scene.links.sharing, isShared, colour("red"), 0.6);
  }

  paintLinks(pen, xs, ys, scene.links.all, (a, b) => isOnFloor(a, b) && (a === chosen || b === chosen), colour("text"), 1);
  const [{ markOf }, back] = [LOOKS[scene.look](scene, [...shown]), colour("card")];
  seen.forEach(station => paintMark(pen, markOf(station), xs[station], ys[station], radius, back));
  if (layout.unplaced.length < layout.ids.length) {
    // Beside real positions, a made-up one must not pass for one.
    pen.setLineDash([2, 3]);
    layout.unplaced.filter(station => shown.has(station))
      .forEach(station => paintRing(pen, xs[station], ys[station], radius + 6, colour("muted")));
    pen.setLineDash([]);
  }

  const textOf = station => [layout.ids[station], markOf(station).note].filter(Boolean).join(": ");
  const named = seen.length <= MOST_LABELS ? seen : [];
  paintLabels(pen, named.map(station => ({ text: textOf(station), x: xs[station], y: ys[station] - radius - 6 })));
  scene.incumbents.forEach(({ x, y }) => [4, 10].forEach(size => paintRing(pen, xAt(x), yAt(y), size, colour("red"))));
  if (shown.has(chosen)) {
    paintRing(pen, xs[chosen], ys[chosen], radius + 4, colour("text"));
  }
}

// Beyond some thousands, links are only a grey wash. Zooming in brings them back.
function paintLinks(pen, xs, ys, links, isShown, strokeStyle, globalAlpha) {
  const shown = [...links.keys()].filter(at => at % 2 === 0 && isShown(links[at], links[at + 1]));
  Object.assign(pen, { strokeStyle, globalAlpha, lineWidth: 1 });
  pen.beginPath();
  for (const at of shown.length <= MOST_LINKS ? shown : []) {
    pen.moveTo(xs[links[at]], ys[links[at]]);
    pen.lineTo(xs[links[at + 1]], ys[links[at + 1]]);
  }

  pen.stroke();
  pen.globalAlpha = 1;
}

// A label that would cover an earlier one is left out until there is room.
function paintLabels(pen, labels) {
  Object.assign(pen, { fillStyle: colour("text"), textAlign: "center" });
  const placed = [];
  for (const { text, x, y } of labels) {
    const half = Math.min(pen.measureText(text).width, LONGEST_LABEL_PX) / 2 + 3;
    if (!placed.some(other => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < LINE_PX)) {
      placed.push({ x, y, half });
      pen.fillText(text, x, y, LONGEST_LABEL_PX);
    }
  }
}

function paintRing(pen, x, y, radius, strokeStyle) {
  Object.assign(pen, { strokeStyle, lineWidth: 2 });
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.stroke();
}

function paintMark(pen, { shape, ink, edge, text, textInk }, x, y, radius, back) {
  pen.beginPath();
  if (CORNERS[shape]) {
    CORNERS[shape].forEach(([across, down]) => pen.lineTo(x + across * radius, y + down * radius));
    pen.closePath();
  } else if (shape === "cross") {
    for (const slope of [0.8, -0.8]) {
      pen.moveTo(x - 0.8 * radius, y - slope * radius);
      pen.lineTo(x + 0.8 * radius, y + slope * radius);
    }
  } else {
    pen.arc(x, y, shape === "disc" ? 1.2 * radius : 0.6 * radius, 0, 2 * Math.PI);
  }

  const isOutline = ["ring", "cross", "diamond"].includes(shape);
  Object.assign(pen, { fillStyle: isOutline ? back : ink, strokeStyle: isOutline ? ink : edge ?? back });
  pen.lineWidth = shape === "cross" ? 2.5 : 1;
  pen.fill();
  pen.stroke();
  if (text && radius >= LEAST_NUMBERED_PX) {
    Object.assign(pen, { fillStyle: textInk, textAlign: "center" });
    pen.fillText(text, x, y + TEXT_DROP_PX, 2.1 * radius);
  }
}
