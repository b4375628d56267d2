import { areaOf, colour, drawAxes, surface } from "./canvas.js";

const REST_MS = 120;
const CLICK_PX = 5;
const CROSS_PX = 12;
const KEY_PAN_PX = 40;
const KEY_ZOOM = 1.5;
const MOST_ZOOM = 2000;

/**
 * A canvas that pans and zooms over a plane. While it moves, the last picture is shifted and stretched, which costs the
 * same for any number of stations. paint(pen, scales, area) makes a new one when it has come to rest.
 */
export function viewport(canvas, paint, onClick) {
  const pointers = new Map();
  let [plane, camera, picture, restTimer, frame, travelPx] = [null, null, null, null, null, 0];
  const area = () => areaOf(canvas.clientWidth, canvas.clientHeight);
  const middle = () => [area().left + area().width / 2, area().top + area().height / 2];
  surface(canvas, draw);

  // The camera is the point in the middle, and how much nearer it is than when the whole plane just fits.
  function unitsPerPixel() {
    const fitted =
      Math.max((plane.east - plane.west) / plane.xPerY / area().width, (plane.north - plane.south) / area().height);
    return { x: fitted * plane.xPerY / camera.zoom, y: fitted / camera.zoom };
  }

  function placeAt(xPx, yPx) {
    const [{ left, top, width, height }, units] = [area(), unitsPerPixel()];
    return { x: camera.x + (xPx - left - width / 2) * units.x, y: camera.y - (yPx - top - height / 2) * units.y };
  }

  function draw(pen, width, height) {
    if (!plane) {
      return;
    }

    const [within, corner, far] = [area(), placeAt(0, 0), placeAt(width, height)];
    const [least, most] =
      [placeAt(within.left, within.top + within.height), placeAt(within.left + within.width, within.top)];
    const axis = (label, from, to) => ({ label, from, to, isBare: !plane.hasScale });
    const scales = drawAxes(pen, within, axis(plane.xLabel, least.x, most.x), axis(plane.yLabel, least.y, most.y));
    if (!restTimer || !picture) {
      picture = { image: new OffscreenCanvas(canvas.width, canvas.height), corner, far };
      const ownPen = picture.image.getContext("2d");
      ownPen.scale(devicePixelRatio, devicePixelRatio);
      ownPen.font = pen.font;
      paint(ownPen, scales, within);
    }

    const [left, top] = [scales.xAt(picture.corner.x), scales.yAt(picture.corner.y)];
    pen.drawImage(picture.image, left, top, scales.xAt(picture.far.x) - left, scales.yAt(picture.far.y) - top);
    if (canvas.matches(":focus-visible")) {
      const [x, y] = middle();
      pen.fillStyle = colour("text");
      pen.fillRect(x - CROSS_PX, y, 2 * CROSS_PX, 1);
      pen.fillRect(x, y - CROSS_PX, 1, 2 * CROSS_PX);
    }
  }

  /** Zooms about a pixel, then shifts by so many. */
  function move(factor, atX, atY, byX = 0, byY = 0) {
    if (!plane) {
      return;
    }

    const before = placeAt(atX, atY);
    camera.zoom = Math.min(Math.max(camera.zoom * factor, 0.5), MOST_ZOOM);
    const after = placeAt(atX + byX, atY + byY);
    camera.x += before.x - after.x;
    camera.y += before.y - after.y;
    clearTimeout(restTimer);
    restTimer = setTimeout(() => {
      restTimer = null;
      canvas.redraw();
    }, REST_MS);
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(canvas.redraw);
  }

  const zoom = (factor, byX, byY) => move(factor, ...middle(), byX, byY);

  function fit() {
    camera = plane && { x: (plane.west + plane.east) / 2, y: (plane.south + plane.north) / 2, zoom: 1 };
    canvas.redraw();
  }

  canvas.addEventListener("wheel", event => {
    event.preventDefault();
    move(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)), event.offsetX, event.offsetY);
  }, { passive: false });
  canvas.addEventListener("pointerdown", event => {
    canvas.setPointerCapture(event.pointerId);
    travelPx = pointers.size === 0 ? 0 : Infinity;
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  });
  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    if (!pointers.has(pointerId)) {
      return;
    }

    const [lastX, lastY] = pointers.get(pointerId);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    travelPx += Math.hypot(x - lastX, y - lastY);
    if (other) {
      move(
        Math.hypot(x - other[0], y - other[1]) / Math.max(Math.hypot(lastX - other[0], lastY - other[1]), 1), ...other);
    } else {
      move(1, lastX, lastY, x - lastX, y - lastY);
    }
  });
  canvas.addEventListener("pointercancel", event => pointers.delete(event.pointerId));
  canvas.addEventListener("pointerup", event => {
    if (pointers.delete(event.pointerId) && travelPx < CLICK_PX && plane) {
      onClick(placeAt(event.offsetX, event.offsetY), unitsPerPixel());
    }
  });
  canvas.addEventListener("keydown", event => {
    const step = {
      "+": [KEY_ZOOM], "=": [KEY_ZOOM], "-": [1 / KEY_ZOOM],
      ArrowLeft: [1, KEY_PAN_PX], ArrowRight: [1, -KEY_PAN_PX], ArrowUp: [1, 0, KEY_PAN_PX],
      ArrowDown: [1, 0, -KEY_PAN_PX],
    }[event.key];
    if (step && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      zoom(...step);
    } else if (event.key === "Enter" && plane) {
      onClick(placeAt(...middle()), unitsPerPixel());
    }
  });
  ["focus", "blur"].forEach(name => canvas.addEventListener(name, canvas.redraw));

  return {
    fit,
    zoom,
    /** Takes { west, east, south, north, xPerY, xLabel, yLabel, hasScale }. The camera stays where it is. */
    setPlane(next) {
      plane = next;
      if (!camera) {
        fit();
      }
    },
  };
}
