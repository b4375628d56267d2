// What the map and the waterfall share.

// Viridis, which rises steadily in lightness, so it reads the same with any colour vision.
const RAMP = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
const MARGINS = { left: 58, right: 14, top: 8, bottom: 36 };

export const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** The red, green and blue for a share from 0 to 1. */
export function ramp(share) {
  const place = Math.min(Math.max(share, 0), 0.9999) * (RAMP.length - 1);
  const step = Math.floor(place);
  return RAMP[step].map((low, part) => Math.round(low + (RAMP[step + 1][part] - low) * (place - step)));
}

/**
 * Makes a canvas sharp at any density. Its redraw() calls draw(pen, width, height), as do a new size and a new theme.
 */
export function surface(canvas, draw) {
  canvas.redraw = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    if (width === 0) {
      return;
    }

    const [across, down] = [width, height].map(length => Math.round(length * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) {
      Object.assign(canvas, { width: across, height: down });
    }

    const pen = canvas.getContext("2d");
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "11px system-ui, sans-serif";
    draw(pen, width, height);
  };
  new ResizeObserver(canvas.redraw).observe(canvas);
}

/** An image with a pixel for each cell. colourAt gives red, green and blue, or null to leave the cell clear. */
export function raster(columns, rows, colourAt) {
  const pixels = new ImageData(columns, rows);
  for (let cell = 0; cell < columns * rows; cell++) {
    const rgb = colourAt(cell % columns, Math.floor(cell / columns));
    if (rgb) {
      pixels.data.set([...rgb, 255], 4 * cell);
    }
  }

  const image = new OffscreenCanvas(columns, rows);
  image.getContext("2d").putImageData(pixels, 0, 0);
  return image;
}

function ticksOf({ from, to, isWhole, isBare, textOf }, most) {
  if (isBare) {
    return [];
  }

  const [least, greatest] = [Math.min(from, to), Math.max(from, to)];
  const rough = (greatest - least) / Math.max(most, 2);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const steps = [1, 2, 5, 10].map(factor => Math.max(factor * decade, isWhole ? 1 : 0));
  const step = steps.find(each => each >= rough) ?? steps.at(-1);
  const first = Math.ceil(least / step);
  const digits = Math.min(Math.max(-Math.floor(Math.log10(step)), 0), 8);
  const text = value => value.toFixed(digits);
  const amount = Math.floor(greatest / step + 1e-9) - first + 1;
  return Array.from({ length: amount || 0 }, (_, index) => (first + index) * step + 0)
    .map(value => [value, (textOf ?? text)(value)]);
}

/** The plotting area within a canvas. */
export const areaOf = (width, height) => ({
  left: MARGINS.left,
  top: MARGINS.top,
  width: width - MARGINS.left - MARGINS.right,
  height: height - MARGINS.top - MARGINS.bottom,
});

/** Draws two axes, each { label, from, to }, then clips to the area between them and returns the way to its pixels. */
export function drawAxes(pen, area, x, y) {
  const xAt = value => area.left + area.width * (value - x.from) / (x.to - x.from);
  const yAt = value => area.top + area.height * (y.to - value) / (y.to - y.from);
  const bottom = area.top + area.height;
  const [muted, line] = [colour("muted"), colour("line")];

  Object.assign(pen, { textAlign: "right", textBaseline: "middle" });
  for (const [value, text] of ticksOf(y, area.height / 30)) {
    pen.fillStyle = line;
    pen.fillRect(area.left, Math.round(yAt(value)), area.width, 1);
    pen.fillStyle = muted;
    pen.fillText(text, area.left - 6, yAt(value), area.left - 22);
  }

  Object.assign(pen, { textAlign: "center", fillStyle: muted });
  for (const [value, text] of ticksOf(x, area.width / 80)) {
    const half = pen.measureText(text).width / 2;
    pen.fillRect(Math.round(xAt(value)), bottom, 1, 4);
    pen.fillText(text, Math.min(xAt(value), area.left + area.width + MARGINS.right - half), bottom + 12);
  }

  pen.fillText(x.label, area.left + area.width / 2, bottom + 28);
  pen.save();
  pen.rotate(-Math.PI / 2);
  pen.fillText(y.label, -(area.top + area.height / 2), 7);
  pen.restore();

  pen.beginPath();
  pen.rect(area.left, area.top - 2, area.width + 2, area.height + 3);
  pen.clip();
  return { xAt, yAt };
}
