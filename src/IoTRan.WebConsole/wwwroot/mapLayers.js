import { colour, ramp, raster } from "./canvas.js";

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

/** The radio environment map, whose rows run from the south, as an image. */
export const heatImage = ({ columns, rows, levels }) =>
  raster(columns, rows, (column, row) => ramp(levels[(rows - 1 - row) * columns + column] / 255));

/** The places of the stations on the floor that is shown. */
const shownIn = ({ markOf }) => new Set([...markOf.keys()].filter(station => markOf[station] >= 0));

/** A mark in the colours of the present theme. */
function inked(mark) {
  const [, name] = mark.ink?.match(/^var\(--(.+)\)$/) ?? [];
  const ink = name ? colour(name) : mark.ink ?? `rgb(${ramp(mark.ramp)})`;
  const isDark = mark.ramp != null && mark.ramp < 0.5;
  return { ...mark, ink, edge: colour(name ? "card" : "muted"), textInk: isDark ? "#fff" : "#000" };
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
    const [left, top] = [xAt(heat.leastX), yAt(heat.greatestY)];
    pen.globalAlpha = HEAT_OPACITY;
    pen.drawImage(heat.image, left, top, xAt(heat.greatestX) - left, yAt(heat.leastY) - top);
    pen.globalAlpha = 1;
  }

  const [xs, ys] = [layout.x.map(xAt), layout.y.map(yAt)];
  const shown = shownIn(scene);
  const isSeen =
    xs.map((x, each) => x > 0 && x < area.left + area.width && ys[each] > 0 && ys[each] < area.top + area.height);
  const seen = [...shown].filter(station => isSeen[station]);
  const radius = Math.min(Math.max(Math.sqrt(area.height * area.height / (seen.length + 1)) / 6, 2), 8);
  const [chosen, links] = [scene.chosen, layout.shared ? scene.heardLinks : layout.links];
  const isOnFloor = (a, b) => shown.has(a) && shown.has(b);
  if (scene.showsLinks) {
    const isInSight = (a, b) => isOnFloor(a, b) && (isSeen[a] || isSeen[b]);
    paintLinks(pen, xs, ys, links, isInSight, colour("muted"), layout.shared ? 0.15 : 0.3);
    paintLinks(pen, xs, ys, scene.sharingLinks, isInSight, colour("red"), 0.6);
  }

  paintLinks(pen, xs, ys, links, (a, b) => isOnFloor(a, b) && (a === chosen || b === chosen), colour("text"), 1);
  const [marks, back] = [scene.marks.map(inked), colour("card")];
  const markOf = station => marks[scene.markOf[station]];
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
  Object.assign(pen, { fillStyle: isOutline ? back : ink, strokeStyle: isOutline ? ink : edge });
  pen.lineWidth = shape === "cross" ? 2.5 : 1;
  pen.fill();
  pen.stroke();
  if (text && radius >= LEAST_NUMBERED_PX) {
    Object.assign(pen, { fillStyle: textInk, textAlign: "center" });
    pen.fillText(text, x, y + TEXT_DROP_PX, 2.1 * radius);
  }
}
