// The panel beside the Orleans dashboard's overview: how far each whole network has come.
import { get, networkApi, Outage, Refusal } from "./api.js";
import { chart, TIME } from "./chart.js";
import { box, choice, element, heading, live, notes, table } from "./dom.js";
import { number, percent } from "./format.js";
import { follower } from "./history.js";

const REFRESH_MS = 1000;

// As far back as the dashboard's own curve of grain traffic goes.
const SPAN_MS = 100e3;

const step = label => ({ label, isWhole: true });
const charts = {
  settled: chart("Stations settled", TIME, { label: "%" }),
  changes: chart("Changes per round", TIME, { label: "changes" }),
  messages: chart("Messages between stations", TIME, { label: "per second" }),
  diffusion: chart("Diffusion error, epoch by epoch", step("round"), { label: "% of verdicts" }, "No station senses by diffusion"),
  sigSdp: chart("SIG-SDP gap", step("iteration"), { label: "duality gap" }, "No slots are planned by SIG-SDP"),
  maAs: chart("MA-AS gap", step("round"), { label: "log utility" }, "No uplink is planned"),
};
const columns = ["Network", "Converged", "Settled", "Changes per round", "Diffusion error", "SIG-SDP gap", "MA-AS gap"];
const [summary, trouble] = [table("Convergence", columns, "There is no network yet."), notes()];
const readers = new Map();
let chosen = "";
const picker = live(element("span"), options => options.length > 1
  && choice(options, chosen, value => chosen = value, { "aria-label": "Network" }));

function readerOf(name) {
  let history;
  const samples = follower(async after => (history = await networkApi(name).get("history", { after_unix_ms: after })).samples);
  return async () => {
    const [all, now] = await Promise.all([samples(), get("console/convergence", { network: name })]);
    const fromMs = (all.at(-1)?.unix_ms ?? 0) - SPAN_MS;
    return { name, ...now, samples: all.filter(each => each.unix_ms >= fromMs), diffusion: history.diffusion };
  };
}

function messagesPerSecond(sample, before) {
  const sent = sample.neighbour_messages - before?.neighbour_messages;
  return sent >= 0 ? 1000 * sent / (sample.unix_ms - before.unix_ms) : null;
}

function show(networks) {
  summary.show(networks.map(each => [
    each.name, each.converged ? "yes" : `no: ${each.state.replace("_", " ")}`, percent(each.settled_share),
    number(each.samples.at(-1)?.changes_per_round), percent(each.samples.at(-1)?.diffusion_error),
    number(each.sig_sdp_gaps.at(-1)?.[1]), number(each.ma_as_gaps.at(-1)?.[1]),
  ]));
  const curves = pointsOf => networks
    .map((each, place) => ({ name: each.name, colour: ["blue", "orange"][place], points: pointsOf(each) }))
    .filter(curve => curve.points.length > 0);
  const inTime = valueOf => curves(({ samples }) => samples.map((each, index) => [each.unix_ms, valueOf(each, samples[index - 1])]));
  charts.settled.show(inTime(each => 100 * each.settled / each.stations));
  charts.changes.show(inTime(each => each.changes_per_round));
  charts.messages.show(inTime(messagesPerSecond));
  charts.diffusion.show(curves(each => each.diffusion.map(point => [point.round, 100 * point.error])));
  const gaps = curves(each => each.sig_sdp_gaps);
  const violations = gaps.map(curve =>
    ({ ...curve, name: "worst violation", isDashed: true, points: curve.points.map(([x, , worst]) => [x, worst]) }));
  charts.sigSdp.show([...gaps, ...violations]);
  charts.maAs.show(curves(each => each.ma_as_gaps));
}

async function refresh() {
  const [{ networks }, session] = await Promise.all([get("v1/networks"), get("console/session")]);
  const names = networks.map(network => network.name);
  const demo = session.demo_networks.filter(name => names.includes(name));
  picker.show([...demo.length > 1 ? [["", "The demo"]] : [], ...names.map(name => [name, name])]);
  const shown = names.includes(chosen) ? [chosen] : demo.length > 0 ? demo : names.slice(0, 1);
  shown.filter(name => !readers.has(name)).forEach(name => readers.set(name, readerOf(name)));
  show(await Promise.all(shown.map(name => readers.get(name)())));
}

async function keepFresh() {
  // The dashboard marks its page when it is dark.
  document.documentElement.dataset.theme = parent.document.body.classList.contains("dark-mode") ? "dark" : "light";
  try {
    await (document.hidden || innerWidth === 0 ? null : refresh());
    trouble.show([]);
  } catch (failure) {
    trouble.show([["bad", `${failure.message} What you see is stale. Still trying.`]]);
    if (!(failure instanceof Refusal || failure instanceof Outage)) {
      reportError(failure);
    }
  }

  setTimeout(keepFresh, REFRESH_MS);
}

const toConsole = element("a", { href: "../", target: "_top" }, "IoTRan's console");
document.getElementById("view").append(box(
  "stack", heading("Convergence", picker.node, toConsole), trouble.node, box("card", summary.node),
  box("pairs", Object.values(charts).map(each => each.node))));
keepFresh();
