import { attempt, get, orNull, post } from "./api.js";
import { legend } from "./canvas.js";
import { box, button, card, choice, element, field, heading, hint, toast } from "./dom.js";
import { loss, megahertz } from "./format.js";
import { heatOf, legendOf, paintMap, stationNear } from "./mapLayers.js";
import { heardLinks } from "./mapLinks.js";
import { planeOf } from "./mapPlane.js";
import { channelPicker, floorPicker, stationPicker } from "./pickers.js";
import { stationList } from "./stationList.js";
import { stationPanel } from "./stationPanel.js";
import { viewport } from "./viewport.js";

const HEAT_COLUMNS = 64;
const HEAT_EVERY_MS = 5000;
const REACH_PX = 24;
const SHARED_LOOKS = [["channel", "their channel"], ["loss", "expected loss"], ["use", "use of one channel"]];

export function map(page) {
  const isDemo = page.session.demo_networks.includes(page.network);
  const [look] = page.isShared ? SHARED_LOOKS.find(([name]) => name === page.choices.look) ?? SHARED_LOOKS[0] : ["use"];
  const scene = { layout: null, look, causes: [], views: [], links: null, heat: null, incumbents: [], showsLinks: true };
  const readStations = stationList(page);

  // One channel's level would say little behind stations that are coloured by all their channels.
  let [tool, showsHeat, heatDueMs, silenced] = ["choose", !page.isShared, 0, []];
  let painted, listed;

  // The old layout stays until the new one is there, so that a click meanwhile still finds its station.
  let isLayoutDue = true;
  const view = viewport((...drawing) => scene.layout && paintMap(...drawing, sceneNow()), click);
  const [keys, frequency, panel] = [legend(), element("span", { class: "muted" }), stationPanel(page)];
  const stations = stationPicker(page, follow);
  const floors = floorPicker(page, show);
  const channels = channelPicker(page, () => heatDueMs = 0);
  const stationLink = element("a", {}, "Open this station");

  const sceneNow = () => ({ ...scene, chosen: page.choices.station, floor: floors.value() });

  /** Brings a newly chosen station into sight. Where the map shows all channels, the question is about the station's own. */
  function follow() {
    const place = scene.layout.ids.indexOf(page.choices.station);
    const own = scene.views[place]?.channels[0];
    if (scene.look !== "use" && own != null) {
      channels.choose(own);
    }

    floors.reveal(place);
    show();
  }

  const meddle = (route, body, outcome) => attempt(async () => {
    await post(`v1/demo/${route}`, body);
    toast("good", outcome);
  });

  function click(place, units) {
    const station = stationNear(sceneNow(), place, units, REACH_PX);
    if (tool === "incumbent") {
      meddle("incumbents", { ...place, channel: channels.value() }, `Added an incumbent on channel ${channels.value()}.`);
    } else if (station != null) {
      stations.choose(station);
      const silent = !silenced.includes(station);
      if (tool === "silence") {
        meddle("silence", { station, silent }, silent ? `Silenced ${station}. Its levels now go stale.` : `${station} is back.`);
      }
    }
  }

  function takeViews(list) {
    if (list !== listed || scene.views.length === 0) {
      const views = new Map(list.map(each => [each.id, each]));
      scene.views = scene.layout.ids.map(id => views.get(id));
      scene.links = heardLinks(scene.views);
      listed = list;
    }
  }

  async function refresh(status) {
    if (isLayoutDue) {
      const layout = await page.api.get("layout");
      if (layout.ids.length === 0) {
        return;
      }

      view.setPlane(planeOf(layout));
      Object.assign(scene, { layout, views: [], links: { all: layout.shared ? [] : layout.links, sharing: [] } });
      isLayoutDue = false;
      floors.offer(layout);
      stations.offer(layout.ids);
      channels.offer(layout.channels);
      if (page.choices.channel == null) {
        // Among thousands of channels most are idle, so start with one that is held.
        const sample = await page.api.get("station", { station: page.choices.station ?? layout.ids[0] }).catch(orNull);
        channels.choose(sample?.channels[0] ?? layout.channels[0]);
      }
    }

    const channel = channels.value();
    const use = await page.api.get("channel-use", { channel }).catch(orNull);
    if (use?.version !== scene.layout.version) {
      isLayoutDue = true;
      return use ? refresh(status) : undefined;
    }

    scene.causes = use.causes;
    [scene.unconfirmed, scene.leaving] = [new Set(use.unconfirmed), new Set(use.leaving)];
    if (page.isShared) {
      takeViews(await readStations());
    }

    if (Date.now() >= heatDueMs) {
      const isWanted = showsHeat && (status.reporting > 0 || page.isShared);
      const grid = isWanted ? await page.api.get("map", { channel, columns: HEAT_COLUMNS }).catch(orNull) : null;
      [scene.heat, heatDueMs] = [grid && heatOf(grid), Date.now() + HEAT_EVERY_MS];
    }

    if (isDemo) {
      ({ incumbents: scene.incumbents, silenced } = await get("v1/demo", { after_unix_ms: Number.MAX_SAFE_INTEGER }));
    }

    frequency.textContent = megahertz(scene.layout.centres_hz[scene.layout.channels.indexOf(channel)]);
    Object.assign(stationLink, { href: page.link("station"), hidden: page.choices.station == null });

    // Painting is most of what an open map costs, and a settled network seldom needs it.
    const holdings = scene.views.map(each => [each?.channels, each?.confirmed, each?.leaving, loss(each?.expected_loss)]);
    const picture = JSON.stringify([use, heatDueMs, scene.incumbents, holdings]);
    if (picture !== painted) {
      painted = picture;
      show();
    }

    await panel.refresh(page.choices.station, channel);
  }

  function show() {
    if (scene.layout) {
      keys.replaceChildren(...legendOf(sceneNow()).filter(Boolean));
      view.canvas.redraw();
    }
  }

  const layer = (text, checked, set) => element("label", {}, element("input", {
    type: "checkbox",
    checked,
    onchange: event => {
      set(event.target.checked);
      show();
    },
  }), text);
  const looks = field("Show stations by", choice(SHARED_LOOKS, look, value => {
    scene.look = value;
    page.choose({ look: value });
    show();
  }));
  const layers = box("row",
    layer("Neighbour links", true, isOn => scene.showsLinks = isOn),
    layer("Heat map", showsHeat, isOn => [showsHeat, scene.heat, heatDueMs] = [isOn, null, 0]),
    !page.isShared && layer("Sensing bands", false, isOn => scene.look = isOn ? "band" : "use"));
  const zooming = box("row end",
    button("+", () => view.zoom(2), { "aria-label": "Zoom in" }),
    button("−", () => view.zoom(0.5), { "aria-label": "Zoom out" }),
    button("Fit", view.fit));
  const tools = [["choose", "chooses a station"], ["incumbent", "adds an incumbent"], ["silence", "silences a station"]];
  const demo = isDemo && card("Meddle with the demo", element("fieldset", { class: "row", disabled: !page.session.can_change },
    field("A click", choice(tools, tool, value => tool = value)),
    button("Undo all", () => meddle("undo", {}, "The world is as it was."))),
  hint("An incumbent covers the band of the channel shown. A second click brings a silenced station back."));

  return {
    refresh,
    node: box("stack",
      heading("Map", page.isShared && looks, floors.node, channels.node, frequency, zooming),
      box("beside",
        box("card", view.canvas, keys),
        box("stack", card("Why?", stations.node, panel.node, element("p", {}, stationLink)), card("Layers", layers), demo))),
  };
}
