const METRES_PER_DEGREE = 111200;
const LEAST_SIZE_M = 20;
const EMPTY_SIZE_M = 100;
const GOLDEN_TURN = Math.PI * (3 - Math.sqrt(5));

// Names are wider than they are tall, and so are screens.
const PATCH_WIDTH_PER_HEIGHT = 1.7;
const STATIONS_IN_A_FULL_PATCH = 60;

function boundsOf(xs, ys) {
  const [west, east, south, north] = xs.length === 0 ? [0, 0, 0, 0]
    : [xs, ys].flatMap(all => [Math.min(...all), Math.max(...all)]);
  return { west, east, south, north };
}

/** Around the stations that have a position, where no link hides another. */
function onCircle({ west, east, south, north }, size, amount, turn) {
  const angle = 2 * Math.PI * turn / amount;
  return [(west + east) / 2 + size * Math.cos(angle), (south + north) / 2 + size * Math.sin(angle)];
}

/**
 * Below the stations that have a position, spaced like a sunflower's seeds, which leaves room for numbers and names.
 */
function inPatch({ west, east, south }, size, amount, turn) {
  const across = size / 2 * Math.sqrt(Math.min(amount / STATIONS_IN_A_FULL_PATCH, 1));
  const down = across / PATCH_WIDTH_PER_HEIGHT;
  const [out, angle] = [Math.sqrt((turn + 0.5) / amount), turn * GOLDEN_TURN];
  return [(west + east) / 2 + across * out * Math.cos(angle), south - size / 6 - down + down * out * Math.sin(angle)];
}

/** Gives a place to each station that has no position. */
function placeTheRest(layout) {
  const unplaced = new Set(layout.unplaced);
  const [xs, ys] = [layout.x, layout.y].map(all => all.filter((_, each) => !unplaced.has(each)));
  const bounds = boundsOf(xs, ys);
  const least = (xs.length === 0 ? EMPTY_SIZE_M : LEAST_SIZE_M) / (layout.inDegrees ? METRES_PER_DEGREE : 1);
  const size = Math.max(bounds.east - bounds.west, bounds.north - bounds.south, least);
  layout.unplaced.forEach((station, turn) => {
    [layout.x[station], layout.y[station]] = (layout.shared ? inPatch : onCircle)(bounds, size, unplaced.size, turn);
  });
}

/** The ground that a layout covers. */
export function planeOf(layout) {
  const hasScale = layout.unplaced.length < layout.ids.length;
  placeTheRest(layout);
  const { west, east, south, north } = boundsOf(layout.x, layout.y);
  const xPerY = layout.inDegrees ? 1 / Math.max(Math.cos((south + north) * Math.PI / 360), 0.01) : 1;

  // A shared network is often within one building.
  const leastMargin = (layout.shared ? LEAST_SIZE_M / 4 : LEAST_SIZE_M) / (layout.inDegrees ? METRES_PER_DEGREE : 1);
  const margin = Math.max(0.05 * Math.max((east - west) / xPerY, north - south), leastMargin);
  const [xLabel, yLabel] = !hasScale ? ["no positions given", ""]
    : layout.inDegrees ? ["longitude (degrees)", "latitude (degrees)"] : ["x (metres)", "y (metres)"];
  return {
    west: west - margin * xPerY, east: east + margin * xPerY, south: south - margin, north: north + margin,
    xPerY, xLabel, yLabel, hasScale,
  };
}
