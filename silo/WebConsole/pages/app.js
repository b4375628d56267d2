import { access } from "./access.js";
import { get, networkApi, Outage, Refusal } from "./api.js";
import { controls } from "./controls.js";
import { element, live } from "./dom.js";
import { events } from "./events.js";
import { clock } from "./format.js";
import { healthOf } from "./health.js";
import { lorawan } from "./lorawan.js";
import { map } from "./map.js";
import { overview } from "./overview.js";
import { sharedOverview } from "./sharedOverview.js";
import { slots } from "./slots.js";
import { start } from "./start.js";
import { station } from "./station.js";
import { uplink } from "./uplink.js";

// A view takes the page, and gives { node, refresh(status), everyMs }.
const VIEWS = { overview, map, station, slots, access, uplink, lorawan, events, controls };
const SHARED_VIEWS = { ...VIEWS, overview: sharedOverview };
const USUAL_REFRESH_MS = 1000;
const NAMES_EVERY_MS = 10000;
const [view, notice, picker] = ["view", "notice", "network"].map(id => document.getElementById(id));
const networks = live(picker, ({ names, chosen }) => [
  !names.includes(chosen) && element("option", { value: "" }, "Choose a network"),
  ...names.map(name => element("option", { selected: name === chosen }, name)),
]);

let visit = 0;

/** The address is #/NETWORK/VIEW?CHOICES, so every page can be bookmarked. */
function pageAt(hash) {
  const [path, query] = hash.replace(/^#\/?/, "").split("?");
  const [network, name] = path.split("/");
  const choices = Object.fromEntries(new URLSearchParams(query));
  const viewName = Object.hasOwn(VIEWS, name) ? name : "overview";
  const link = (to, more) => {
    const kept = Object.entries({ ...choices, ...more }).filter(([, value]) => value != null);
    return `#/${network}/${to}?${new URLSearchParams(kept)}`.replace(/\?$/, "");
  };
  return {
    network,
    viewName,
    choices,
    link,
    api: networkApi(network),
    choose(more) {
      Object.assign(choices, more);
      history.replaceState(null, "", link(viewName));
      showTabs(this);
    },
  };
}

function showTabs({ network, viewName, link }) {
  const titleOf = name => VIEWS[name].title ?? name[0].toUpperCase() + name.slice(1);
  const tab = name => element("a", { href: link(name), "aria-current": name === viewName && "page" }, titleOf(name));
  document.getElementById("tabs").replaceChildren(...(network ? Object.keys(VIEWS).map(tab) : []));
}

function showHeader(page, names, status) {
  networks.show({ names, chosen: page.network });
  picker.hidden = names.length === 0;
  const [tone, word] = status ? healthOf(status) : [];
  Object.assign(document.getElementById("state"), { hidden: !status, className: `badge ${tone}`, textContent: word });
  Object.assign(document.getElementById("mode"), { hidden: !status || status.mode === "live", textContent: status?.mode });
  document.getElementById("user").textContent = page.session.can_change ? "" : `${page.session.user}: view only`;
  document.getElementById("new").hidden = !page.session.can_change;
}

function showTrouble(message, freshAtMs) {
  const since = freshAtMs ? ` What you see is stale: it is from ${clock(freshAtMs)}.` : "";
  const text = message ? `${message}${since} Still trying.` : "";
  if (notice.textContent !== text) {
    Object.assign(notice, { hidden: !message, textContent: text });
  }

  view.classList.toggle("stale", Boolean(message));
  if (message) {
    Object.assign(document.getElementById("state"), { className: "badge bad", textContent: "Unknown" });
  }
}

/** Shows the page that the address names, and keeps it fresh until the user goes elsewhere. */
async function open() {
  const [ownVisit, page] = [++visit, pageAt(location.hash)];
  let shown, freshAtMs;
  let [names, namesDueMs] = [[], 0];
  showTabs(page);
  view.replaceChildren();
  document.title = page.network ? `${page.network} · ${page.viewName} · IoTRan` : "IoTRan";

  async function refresh() {
    page.session ??= await get("console/session");
    if (Date.now() >= namesDueMs || !names.includes(page.network)) {
      [names, namesDueMs] = [(await get("v1/networks")).networks.map(network => network.name), Date.now() + NAMES_EVERY_MS];
    }

    if (location.hash === "" && names.length > 0) {
      location.replace(`#/${page.session.demo_networks.find(name => names.includes(name)) ?? names[0]}/overview`);
      return;
    }

    const status = names.includes(page.network) ? await page.api.get("status") : null;
    if (ownVisit !== visit) {
      return;
    }

    showHeader(page, names, status);
    if (page.network && !status) {
      throw new Refusal(`There is no network “${page.network}”.`);
    }

    // A network may be deleted, and made again with the other sharing.
    if (!shown || page.isShared !== status?.shared) {
      page.isShared = status?.shared;
      shown = status ? (page.isShared ? SHARED_VIEWS : VIEWS)[page.viewName](page) : start(page, names);
      view.replaceChildren(shown.node);
    }

    await shown.refresh?.(status);
    freshAtMs = Date.now();
  }

  while (ownVisit === visit) {
    let trouble = null;
    try {
      // A tab that nobody can see costs the silo nothing.
      await (document.hidden ? null : refresh());
    } catch (failure) {
      trouble = failure.message;
      if (!(failure instanceof Refusal || failure instanceof Outage)) {
        reportError(failure);
      }
    }

    if (ownVisit === visit) {
      showTrouble(trouble, freshAtMs);
    }

    await new Promise(resume => setTimeout(resume, shown?.everyMs ?? USUAL_REFRESH_MS));
  }
}

function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  document.getElementById("theme").textContent = theme === "dark" ? "Light theme" : "Dark theme";
  document.querySelectorAll("canvas").forEach(canvas => canvas.redraw());
}

document.getElementById("theme").addEventListener("click", () => {
  localStorage.theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  setTheme(localStorage.theme);
});
picker.addEventListener("change", () => location.assign(`#/${picker.value}/${pageAt(location.hash).viewName}`));
addEventListener("hashchange", open);
setTheme(localStorage.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light"));
open();
