import { address, attempt, post, Refusal } from "./api.js";
import { box, button, card, element, form, heading, hint, live, table, toast } from "./dom.js";
import { count, percent, ranges } from "./format.js";
import { layoutReader } from "./layout.js";
import { movesCards } from "./moves.js";

const MOST_ADVICE_ROWS = 200;
const MODES = {
  live: "Every plan is sent.",
  frozen: "The present plan stays. Busy channels are still vacated, and taken back when they are free.",
  advise: "Plans are made and shown below, and none is sent. Busy channels are still vacated.",
};
const SHARED_MODES = {
  live: "Every planned move is made.",
  frozen: "Stations stay where they are, unless their channel is blocked. The moves that they would make are shown below.",
  advise: "Moves are planned and shown below, and none is made. A blocked channel is still left.",
};
const APPROVAL_MODES = {
  frozen: "No move starts, and none can be approved. One that has begun is seen to its end.",
  advise: "A move is made once it is approved, or in the maintenance window.",
};

const whole = (name, label) => [name, label, { type: "number", min: 0, step: 1, required: true }];
const text = (name, label) => [name, label, { required: true }];

function describe({ station, channel, device, slot, preamble }) {
  const where = station == null ? "in the whole network" : `at ${station}`;
  return slot != null ? `slot ${slot} for ${device}`
    : preamble != null ? `preamble ${preamble} for ${device} ${where}` : `channel ${channel} ${where}`;
}

function describeAdvice({ gain, lose }, isShared) {
  const isMove = isShared && gain.length > 0 && lose.length > 0;
  return isMove ? `move from ${ranges(lose)} to ${ranges(gain)}` : `gain ${ranges(gain)}; lose ${ranges(lose)}`;
}

function describeSchedule({ slots, moved, added, removed, adjusted }) {
  return `use ${count(slots, "slot")}; move ${count(moved, "device")}, add ${added}, remove ${removed}, `
    + `and give ${adjusted} another station or power`;
}

function adviceRows({ channels, slots, access, uplink, subcarriers, settled }, isShared) {
  const rows = [
    ...settled ? [] : [["", "", "Planning is still under way, so more may follow."]],
    ...slots ? [["Slots", "all", describeSchedule(slots)]] : [],
    ...channels.map(each => ["Channels", each.station, describeAdvice(each, isShared)]),
    ...access.map(each => ["Access", each.station, `move ${count(each.moved, "device")}; let ${percent(each.barring)} through`]),
    ...uplink.map(id => ["Uplink", id || "the server", "get new orders"]),
    ...subcarriers.map(({ aggregator, from, to }) =>
      ["Uplink", aggregator, `go from ${from} to ${count(to, "subcarrier")}`]),
  ];
  const more = rows.length - MOST_ADVICE_ROWS;
  return more > 0 ? [...rows.slice(0, MOST_ADVICE_ROWS), ["", "", `and ${more} more`]] : rows;
}

/** Applies a network file, but only after its difference has been shown. */
function fileCard(page) {
  const outcome = box("");
  const showFailure = message => outcome.replaceChildren(element("p", { class: "note bad", role: "alert" }, message));
  const apply = content => attempt(async () => {
    const done = await post("v1/networks", content);
    outcome.replaceChildren();
    toast(done.in_force ? "good" : "warn",
      done.in_force ? "Applied." : "Stored. It takes effect once radios have given up their channels.");
  }, showFailure);
  const compare = ({ file }) => attempt(async () => {
    const content = await file.text();
    const { changes, warnings } = await post("v1/networks", content, { dry_run: true });
    if (JSON.parse(content).name !== page.network) {
      throw new Refusal(`The file is of another network. Its name must be “${page.network}”.`);
    }

    outcome.replaceChildren(
      element("pre", {}, [...changes, ...warnings].join("\n") || "Nothing would change."),
      changes.length > 0 ? button("Apply these changes", () => apply(content), { class: "main" }) : "");
  }, showFailure);
  return card("Network file",
    element("a", { href: address(page.api.path), download: `${page.network}.json` }, "Download it, with these controls"),
    form([["file", "Edited file", { type: "file", required: true }]], "Show the difference", page.session.can_change, compare),
    outcome);
}

export function controls(page) {
  const isAllowed = page.session.can_change;
  const order = (inputs, action, changeOf) => form(inputs, action, isAllowed, values => page.api.change(changeOf(values)));
  const modes = live(box(""), ([mode, needsApproval]) => {
    const hints = needsApproval ? APPROVAL_MODES : page.isShared ? SHARED_MODES : MODES;
    return [
      element("fieldset", { class: "row", disabled: !isAllowed }, Object.keys(hints).map(each =>
        button(each, () => page.api.change({ mode: each }), { "aria-pressed": `${each === mode}` }))),
      hint(hints[mode]),
    ];
  });
  const standing = table("Controls", ["Control", "What", "State", "Action"], "Nothing is blocked, pinned or drained.",
    ([kind, what, state, undo]) => [
      kind, what, state,
        button("Lift", () => page.api.change(undo), { disabled: !isAllowed, "aria-label": `Lift ${kind}: ${what}` }),
    ]);
  const advice = table("Advice", ["Loop", "Where", "Would"], "Nothing would change.");
  const adviceCard = card("What would change, were the network live", advice.node);
  const [readLayout, allowed, moves] = [layoutReader(page), hint(""), movesCards(page)];

  async function refresh() {
    const state = await page.api.get("controls");
    const needsApproval = page.isShared && await moves.refresh();
    modes.show([state.mode, needsApproval]);
    const waits = new Map(state.waiting.map(({ block, drain, reason }) =>
      [block ? `block ${describe(block)}` : `drain ${drain}`, `waiting: ${reason}`]));
    const row = (kind, what, undo) => [kind, what, waits.get(`${kind} ${what}`) ?? "in force", undo];
    standing.show([
      ...state.blocks.map(block => row("block", describe(block), { unblock: block })),
      ...state.pins.map(
        ({ pin, waiting }) => ["pin", describe(pin), waiting ? `waiting: ${waiting}` : "honoured", { unpin: pin }]),
      ...state.drained.map(id => row("drain", id, { undrain: id })),
    ]);
    adviceCard.hidden = state.mode === "live" || needsApproval;
    advice.show(adviceCard.hidden ? [] : adviceRows(await page.api.get("advice"), page.isShared));
    if (page.isShared) {
      allowed.textContent = `Allowed channels: ${ranges((await readLayout()).allowed, Infinity)}.`;
    }
  }

  const [station, device, channel] = [text("station", "Station"), text("device", "Device"), whole("channel", "Channel")];
  const ofDrained = page.isShared ? "A block that would leave any other station with none is refused."
    : "It still senses, and arbitrates for its neighbours.";
  const pin = values => ({ pin: values });
  return {
    refresh,
    node: box("stack",
      heading("Controls", !isAllowed && element("span", { class: "badge warn" }, "A viewer can change nothing")),
      moves.node,
      box("grid", card("Mode", modes.node), card("Blocks, pins and drains", standing.node)),
      adviceCard,
      box("grid",
        card("Block and drain",
          order([channel, ["station", "Station", { placeholder: "whole network" }]], "Block", block => ({ block })),
          order([station], "Drain", values => ({ drain: values.station })),
          hint(`A drained station holds no channel. ${ofDrained}`),
          page.isShared && allowed),
        card("Pin",
          order([station, channel], "Pin channel", pin),
          order([device, whole("slot", "Slot")], "Pin slot", pin),
          order([station, device, whole("preamble", "Preamble")], "Pin preamble", pin))),
      fileCard(page)),
  };
}
