import { count, number } from "./format.js";

const STATES = {
  failing: ["bad", "Failing"],
  changing: ["warn", "Changing"],
  settling: ["warn", "Settling"],
  unconfirmed: ["warn", "Not confirmed"],
  held_back: ["warn", "Held back"],
  converged: ["good", "Converged"],
};

/** A tone and a word or two. */
export function healthOf(status) {
  if (status.state === "failing") {
    return STATES.failing;
  }

  if (status.reporting === 0) {
    return ["bad", "No reports"];
  }

  if (status.reporting < status.stations) {
    return ["warn", `${number(status.stations - status.reporting)} silent`];
  }

  return STATES[status.state];
}

/** What needs an operator's attention, as [tone, text] pairs. */
export function remarksOn(status) {
  const silent = status.stations - status.reporting;
  const causes = Object.entries(status.refused_by_reason).map(([cause, amount]) => `${cause.replaceAll("_", " ")} ${amount}`);
  const ofSilence = status.shared
    ? "A silent station stays on its channel, and its neighbours plan around it."
    : "In an exclusive network, a silent station has no channels.";
  const ofMode = status.shared ? "planned moves are not made" : "nothing new is granted";
  const unmeasured = status.reporting - status.measuring;
  return [
    ...status.faults.map(fault => ["bad", fault]),
    status.reporting === 0 && ["bad", `No radio is reporting. Connect one with: iotran feed ${status.network} -`],
    status.reporting === 0 && status.shared
      && ["warn", "Radios stay on their channels meanwhile. For one that was never heard, the channel shown is a proposal."],
    status.reporting > 0 && silent > 0 && ["warn", `Silent: ${count(silent, "station")}. ${ofSilence}`],
    Boolean(status.store_notice) && ["warn", status.store_notice],
    unmeasured > 0
      && ["warn", `Reporting devices, but nothing to choose channels by: ${count(unmeasured, "station")}.`],
    status.state === "unconfirmed" && status.unconfirmed_nodes > 0
      && ["warn", `Yet to confirm their orders: ${count(status.unconfirmed_nodes, "uplink node")}.`],
    status.state === "unconfirmed" && status.unconfirmed > 0
      && ["warn", `Yet to confirm an order, and so perhaps on other channels: ${count(status.unconfirmed, "radio")}.`],
    status.recovering > 0 && ["warn", `Started lately: ${count(status.recovering, "station")}. New grants near them wait.`],
    status.mode !== "live" && ["warn", `The mode is ${status.mode}: ${ofMode}. Controls shows what would change.`],
    causes.length > 0 && ["warn", `Reports were refused: ${causes.join(", ")}.`],
  ];
}
