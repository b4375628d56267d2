import { chart } from "./chart.js";
import { box, card, element, heading, hint, live, notes, table, tiles } from "./dom.js";
import { age, count, dateAndTime, number, percent } from "./format.js";

const STALE_AFTER_MS = 60000;
const HOUR_MS = 3600000;

// Protobuf's JSON puts 64-bit counts in quotes.
const frames = each => `${number(Number(each.frames_received))} of ${number(Number(each.frames_expected))}`;
const share = each => each ? `${percent(each.value)} (${number(100 * each.low)} to ${percent(each.high)})` : "–";
const margin = each => each ? `${number(each.value)} dB` : "–";
const airtime = each => age(Math.round(1000 * each.airtime_s));
const dutyCycle = ({ duty_cycle_with_lost: used, duty_cycle_limit: limit }) =>
  used == null ? "–" : `${(100 * used).toFixed(3)}%${limit ? ` of ${percent(limit)}` : ""}`;

const finding = ({ summary, advice, examples }) => element("li", {},
  element("b", {}, summary), ` ${advice}`,
  element("ul", { class: "muted" }, examples.map(each => element("li", {}, each))));

function feedView() {
  const [remarks, figures] = [notes(), tiles()];
  const findings = live(box(), all =>
    all.length === 0 ? hint("Nothing stands out.") : element("ol", {}, all.map(finding)));
  const timeline =
    chart("Frames", { label: "hours from the last uplink" }, { label: "frames in a step", isWhole: true });
  const rates = table("Spreading factors", ["SF", "Frames", "Delivery", "Margin", "Airtime"], "None.", each =>
    [each.spreading_factor ?? "none", frames(each), share(each.delivery), margin(each.margin_db), airtime(each)]);
  const gatewayColumns = ["Gateway", "Frames of its devices", "Heard alone", "Best for", "Delivery of those", "Margin"];
  const gateways = table("Gateways", gatewayColumns, "None.", each => [
    each.id, frames(each), number(Number(each.frames_alone)), count(each.best_for_devices, "device"),
    share(each.best_for_delivery), margin(each.margin_db),
  ]);
  const deviceColumns = ["Device", "Frames", "Delivery", "Resets", "SF", "Margin", "Airtime", "Duty cycle"];
  const devices = table("Devices", deviceColumns, "None.", each => [
    each.id, frames(each), share(each.delivery), each.counter_resets, each.spreading_factor ?? "–",
    margin(each.margin_db), airtime(each), dutyCycle(each),
  ]);

  function show({ input, ended, age_ms: ageMs, health }) {
    const since = health.first_unix_ms ? `since ${dateAndTime(Number(health.first_unix_ms))}` : "";
    remarks.show([
      (ended || ageMs > STALE_AFTER_MS)
        && ["warn", `The feed of ${input} ${ended ? "ended" : "last reported"} ${age(Number(ageMs))} ago.`],
      ...health.notes.map(note => ["warn", note]),
    ]);
    figures.show([
      ["Feed", input, health.regions.join(", ")],
      ["Delivery", percent(health.delivery?.value), `${frames(health)} frames ${since}`],
      ["Mean SNR margin", margin(health.margin_db), `${airtime(health)} on the air`],
      ["Devices", number(health.device_count), `at ${count(health.gateway_count, "gateway")}`],
    ]);
    findings.show(health.findings);
    const hoursOf = step => (step.start_unix_ms - health.last_unix_ms) / HOUR_MS;
    const series = (name, field) =>
      ({ name, points: health.timeline.map(step => [hoursOf(step), Number(step[field])]) });
    timeline.show([series("expected", "frames_expected"), series("received", "frames_received")]);
    rates.show(health.spreading_factors);
    gateways.show(health.gateways);
    devices.show(health.devices);
  }

  const node = box("stack",
    remarks.node, figures.node, card("Look at first", findings.node),
    box("grid", timeline.node, card("By spreading factor", rates.node)),
    card("By gateway", gateways.node), card("By device, those to look at first", devices.node));
  return { node, show };
}

export function lorawan(page) {
  const [remarks, body] = [notes(), box("stack")];
  let views = [];

  async function refresh() {
    const { feeds } = await page.api.get("lorawan");
    const advice = `No LoRaWAN uplinks have come. Give some to: iotran feed ${page.network} FILE`;
    remarks.show([feeds.length === 0 && ["warn", advice]]);
    if (views.length !== feeds.length) {
      views = feeds.map(feedView);
      body.replaceChildren(...views.map(view => view.node));
    }

    feeds.forEach((feed, index) => views[index].show(feed));
  }

  return { refresh, everyMs: 2000, node: box("stack", heading("LoRaWAN health"), remarks.node, body) };
}

lorawan.title = "LoRaWAN";
