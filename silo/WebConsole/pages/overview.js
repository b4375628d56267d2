import { get } from "./api.js";
import { chart, TIME } from "./chart.js";
import { demoSilos } from "./demoSilos.js";
import { box, card, element, heading, hint, notes, table, tiles } from "./dom.js";
import { count, number, percent } from "./format.js";
import { remarksOn } from "./health.js";
import { follower, historyOf, spanPicker } from "./history.js";

const COLOURS = { tuned: "blue", paper: "orange", local: "purple", uncontrolled: "green" };

function figuresOf(status) {
  const confirmed = `${number(status.channels_confirmed)} confirmed`;
  return [
    ["Stations reporting", number(status.reporting), `of ${number(status.stations)}`],
    ["Stations settled", number(status.settled), `${number(status.unconfirmed)} await their radio`],
    ["Channels held", number(status.channels_held), `for a demand of ${number(status.demand)}; ${confirmed}`],
    ["Changes per second", number(status.changes_per_second), `after ${count(status.rounds, "round")}`],
    ["Decision latency, p99", `${number(status.latency_p99_ms)} ms`, `${number(status.late_decisions)} took over a round`],
    ["Reports refused", number(status.refused_reports), `${number(status.dropped_reports)} dropped`],
  ];
}

function contest() {
  const columns = [
    "Contender", "Conflicts", "Packets lost", "Worst station gets", "Interference caused", "Free spectrum found",
    "Busy taken for free", "Stations starved", "Vacate, p99",
  ];
  const scores = table("Scoreboard", columns, "Warming up. Scores come once every contender has had time to learn its world.");
  const overlaps = chart("Channels taken that a nearby radio holds", TIME, { label: "so far", isWhole: true });
  let demo;
  const samples = follower(async afterMs => (demo = await get("v1/demo", { after_unix_ms: afterMs })).samples);
  return {
    overlaps,
    silos: () => demo.silos,
    node: card("The demo: one world, side by side", scores.node),
    async read() {
      const all = await samples();
      scores.show(Object.entries(demo.scoreboards).map(([name, board]) => [
        name, number(board.conflicts), percent(board.lost), percent(board.worst_station_share),
        board.incumbent_inr_db == null ? "–" : `${board.incumbent_inr_db.toFixed(1)} dB`,
        percent(board.utilisation), percent(board.misdetection), number(board.starved),
        board.vacate_ms.p99 == null ? "–" : `${board.vacate_ms.p99} ms`,
      ]));
      return demo.contenders.map((name, place) => ({
        name,
        samples: all.map(each => ({ ...each, overlaps: each.overlaps[place], channels_held: each.channels_held[place] })),
      }));
    },
  };
}

export function overview(page) {
  const isDemo = page.session.demo_networks.includes(page.network);
  const demo = isDemo ? contest() : null;
  const silos = isDemo ? demoSilos(page) : null;
  const histories = (isDemo ? page.session.demo_networks : [page.network]).map(network => ({
    name: isDemo ? network.split("-").at(-1) : "",
    read: historyOf(network),
  }));
  const [remarks, figures, span] = [notes(), tiles(), spanPicker(page)];
  const changes = chart("Changes", TIME, { label: "changes per second" });
  const settled = chart("Stations settled", TIME, { label: "stations", isWhole: true });
  const held = chart("Channels held against demand", TIME, { label: "channels", isWhole: true });
  const latency = chart("Decision latency", TIME, { label: "milliseconds" }, "No reports yet");

  async function refresh(status) {
    remarks.show(remarksOn(status));
    figures.show(figuresOf(status));
    const runs = await Promise.all(histories.map(async ({ name, read }) => ({ name, samples: await read() })));
    const contenders = await demo?.read();
    const fromMs = Math.max(...runs.map(run => run.samples.at(-1)?.unix_ms ?? 0)) - span.ms();
    const curves = (sources, name, figure, style) => sources.map(source => ({
      name: `${source.name} ${name}`.trim() || figure.replaceAll("_", " "),
      colour: COLOURS[source.name] ?? "blue",
      points: source.samples.filter(each => each.unix_ms >= fromMs).map(each => [each.unix_ms, each[figure]]),
      ...style,
    }));
    const aim = (name, figure) => curves(runs.slice(0, 1), "", figure, { name, colour: "text", isDashed: true });

    changes.show(curves(runs, "", "changes_per_second"));
    settled.show([...curves(runs, "", "settled"), ...aim("all stations", "stations")]);
    held.show([...curves(contenders ?? runs, "", "channels_held"), ...aim("demand", "demand")]);
    latency.show([...curves(runs, "p99", "latency_p99_ms"), ...curves(runs, "median", "latency_p50_ms", { isDashed: true })]);
    demo?.overlaps.show(curves(contenders, "", "overlaps"));
    const own = runs[page.session.demo_networks.indexOf(page.network)];
    silos?.show(demo.silos(), own.samples.filter(each => each.unix_ms >= fromMs));
  }

  const meddle = demo && card(
    "Make it react",
    hint("On the map, a click adds an incumbent or silences a station. Every contender meets the same change."),
    element("a", { href: page.link("map") }, "Open the map"));
  const charts = [changes, settled, held, latency, demo?.overlaps].map(each => each?.node);
  const parts = [remarks.node, figures.node, demo?.node, silos?.node, box("grid", charts, meddle)];
  return { refresh, node: box("stack", heading("Overview", span.node), parts) };
}
