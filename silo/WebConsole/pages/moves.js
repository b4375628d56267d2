import { attempt, post } from "./api.js";
import { box, button, card, form, hint, live, table, toast } from "./dom.js";
import { dateAndTime, loss, sentence } from "./format.js";

const MOST_MOVES_SHOWN = 20;
const UNDO = {
  approved: "Take back", measuring: "Take back", moving: "Put back", checking: "Put back", returning: "Give up",
};

const gainOf = ({ expected_loss: before, expected_loss_after: after }) =>
  before == null ? "–" : `${loss(before)} → ${loss(after)}`;
const pathOf = ({ from, to }) => `${from} → ${to}`;

/** The moves of real networks: those that await a yes, what came of the others, and the maintenance window. */
export function movesCards(page) {
  const isAllowed = page.session.can_change;
  const change = request => attempt(async () => {
    const { what } = await post(`${page.api.path}/moves`, request);
    toast("good", what.map(sentence).join("\n") || "No change, as it was so already.");
  });

  // What was on the page is what is approved, even if the advice has changed since.
  const approve = moves => change({ approve: moves.map(({ station, from, to }) => ({ station, from, to })) });
  const action = (text, label, onclick) => button(text, onclick, { disabled: !isAllowed, "aria-label": label });
  const advised = table(
    "Advised moves", ["Station", "Channel", "Expected loss", "Note", "Action"], "No move is advised.", move => [
      move.station, pathOf(move), gainOf(move), move.detail,
      action("Approve", `Approve moving ${move.station}`, () => approve([move])),
    ]);
  const all = live(box("row"), ({ moves, settled }) => !settled
    ? hint("Planning is still under way, so the advice may change.")
    : moves.length > 1 && button("Approve all", () => approve(moves), { class: "main", disabled: !isAllowed }));
  const made = table(
    "Approved moves", ["Since", "Station", "Channel", "Approved by", "State", "Action"], "There are none.", move => [
      dateAndTime(Number(move.unix_ms)), move.station, pathOf(move), move.approved_by,
      [move.state.replace("_", " "), move.detail].filter(Boolean).join(": "),
      UNDO[move.state]
        ? action(UNDO[move.state], `${UNDO[move.state]}: ${move.station}`, () => change({ unapprove: [move.station] }))
        : "",
    ]);
  const radios = table("Real networks", ["Station", "Channel"], "There are none.");
  const hours = live(box("row"), ([text, isOpen]) => text == null
    ? hint("There is none, so every move needs its own yes.")
    : [
      hint(`Advised moves are made unasked in ${text}. It is ${isOpen ? "open" : "closed"} now.`),
      action("Lift", "Lift the window", () => page.api.change({ window: "none" })),
    ]);
  const example = "sat,sun 02:00-04:00 Europe/Berlin";
  const when = ["window", "When", { required: true, placeholder: example, style: { width: "19em" } }];
  const node = box("stack",
    card("Moves that await a yes", advised.node, all.node,
      hint("A move takes its network out for a moment, and some devices may need pairing again.")),
    card("Approved moves", made.node),
    box("grid",
      card("Maintenance window",
        hours.node, form([when], "Set the window", isAllowed, values => page.api.change(values))),
      card("Real networks", radios.node)));
  node.hidden = true;

  /** Gives whether the network's moves need approval. */
  async function refresh() {
    const list = await page.api.get("moves");
    node.hidden = !list.approval;
    advised.show(list.advised);
    all.show({ moves: list.advised, settled: list.settled });
    const firstShown = list.moves.length - MOST_MOVES_SHOWN;
    made.show(list.moves.filter((move, place) => UNDO[move.state] || place >= firstShown).reverse());
    radios.show(list.radios.map(({ station, channel, fault }) => [station, `${channel ?? fault}`]));
    hours.show([list.window, list.window_open]);
    return list.approval;
  }

  return { node, refresh };
}
