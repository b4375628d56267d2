import { attempt, post } from "./api.js";
import { chart, TIME } from "./chart.js";
import { box, button, card, element, hint, toast } from "./dom.js";
import { number } from "./format.js";

const COLUMNS = ["Silo", "State", "Process", "Stations", ""];

function rowOf({ name, console }, canChange) {
  const kill = button("Kill", () => attempt(async () => {
    await post("v1/demo/kill", { silo: name });
    toast("good", `${name} is killed. The demo starts it again in a few seconds.`);
  }), { "aria-label": `Kill ${name}` });
  const cells = [element("a", { href: console }, name), "", "", "", kill].map(each => element("td", {}, each));
  return {
    node: element("tr", {}, cells),
    show(silo, stations) {
      [silo.state, silo.pid ?? "–", number(stations)].forEach((text, index) => cells[index + 1].textContent = text);
      kill.disabled = !canChange || silo.pid == null;
    },
  };
}

/** The demo's silo processes. Its rows stay in place, so that no click is lost to a refresh. */
export function demoSilos(page) {
  const body = element("tbody");
  const head = element("thead", {}, element("tr", {}, COLUMNS.map(name => name ? element("th", { scope: "col" }, name) : element("td"))));
  const spread = chart("Stations on each silo", TIME, { label: "stations", isWhole: true });
  const advice = hint("Kill one, and watch its stations move. If it serves this page, the page comes back with it.");
  const node = box("grid", card("Silos", element("table", {}, head, body), advice), spread.node);
  node.hidden = true;
  let rows;
  return {
    node,
    show(silos, samples) {
      node.hidden = silos.length === 0;
      if (!rows) {
        rows = silos.map(silo => rowOf(silo, page.session.can_change));
        body.append(...rows.map(row => row.node));
      }

      const stationsOn = (silo, sample) => sample?.stations_by_silo[silo.address] ?? 0;
      silos.forEach((silo, index) => rows[index].show(silo, stationsOn(silo, samples.at(-1))));
      spread.show(silos.map(silo => ({ name: silo.name, points: samples.map(each => [each.unix_ms, stationsOn(silo, each)]) })));
    },
  };
}
