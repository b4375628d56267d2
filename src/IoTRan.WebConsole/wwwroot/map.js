import { heatImage, paintMap, stationNear } from "./mapLayers.js";
import { planeOf } from "./mapPlane.js";
import { viewport } from "./viewport.js";

const REACH_PX = 24;

function open(canvas, page) {
  const scene = {};
  const click = (place, units) =>
    page.invokeMethodAsync(
      "Click", { ...place, channel: scene.channel, station: stationNear(scene, place, units, REACH_PX) });
  const view = viewport(canvas, (...drawing) => paintMap(...drawing, scene), click);
  canvas.parentElement.querySelectorAll("[data-zoom]").forEach(button =>
    button.addEventListener(
      "click", () => button.dataset.zoom === "fit" ? view.fit() : view.zoom(Number(button.dataset.zoom))));
  return { scene, view };
}

/** Takes those parts of the scene that have changed. See MapCanvas. */
export function drawMap(canvas, changes, page) {
  if (!canvas) {
    return;
  }

  const { scene, view } = canvas.map ??= open(canvas, page);
  Object.assign(scene, changes);
  if (changes.heat) {
    scene.heat.image = heatImage(changes.heat);
  }

  if (changes.layout) {
    view.setPlane(planeOf(scene.layout));
  }

  canvas.redraw();
}
