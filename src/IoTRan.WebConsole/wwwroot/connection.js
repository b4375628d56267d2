// Says so when the silo is gone or the user's rights have changed, which the silo's side of the page cannot.
const ASK_EVERY_MS = 2500;
const ANSWER_LIMIT_MS = 5000;
const USER_KEY = "iotran.user";
const notice = document.getElementById("notice");

let [isCutOff, hasFailed, heardAt, user] = [false, false, new Date(), null];

function say(text, { isStale = false, button } = {}) {
  document.body.classList.toggle("cut-off", isStale);
  document.querySelector("main")?.toggleAttribute("inert", isStale);
  if (notice.dataset.text !== text) {
    notice.dataset.text = text;
    notice.hidden = !text;
    notice.replaceChildren(text, ...button ? [Object.assign(document.createElement("button"), button)] : []);
  }
}

/** The user and role that the browser's token stands for, null if it is refused, or undefined with no answer. */
async function askWho() {
  try {
    const response = await fetch(new URL("console/session", document.baseURI.replace(/\/\/[^/]*@/, "//")), {
      signal: AbortSignal.timeout(ANSWER_LIMIT_MS),
    });
    const session = response.ok && await response.json();
    return session ? `${session.user} (${session.can_change ? "operator" : "view only"})`
      : [401, 403].includes(response.status) ? null : undefined;
  } catch {
    return undefined;
  }
}

function greet(now) {
  const before = sessionStorage.getItem(USER_KEY);
  sessionStorage.setItem(USER_KEY, user = now);
  if (before && before !== now) {
    say(`Your credentials have changed: you were ${before}, and are now ${now}. `,
      { button: { textContent: "OK", onclick: () => say("") } });
  }
}

async function check() {
  const now = document.hidden ? user : await askWho();
  const stale = `What you see is stale: it is from ${heardAt.toLocaleString("sv")}.`;
  if (now === null && !document.hidden) {
    // Asking again would only bring up the browser's password box again.
    say(`The silo no longer accepts this page's token. ${stale} `,
      { isStale: true, button: { textContent: "Sign in again", onclick: () => location.reload() } });
    return;
  }

  if (hasFailed) {
    return;
  }

  if (document.hidden) {
    // It is looked into when the tab is shown again.
  } else if (now === undefined) {
    say(`The silo does not answer. ${stale} Still trying.`, { isStale: true });
  } else if (isCutOff || (user && now !== user)) {
    location.reload();
    return;
  } else {
    heardAt = new Date();
    if (document.body.classList.contains("cut-off")) {
      say("");
    }

    greet(now);
  }

  setTimeout(check, ASK_EVERY_MS);
}

export function connect() {
  function onConnectionDown() {
    isCutOff = true;
    say(
      `The connection to the silo is lost. What you see is stale: it is from ${heardAt.toLocaleString("sv")}.`,
      { isStale: true });
  }

  // The silo keeps nothing of a page that is cut off, so it is loaded afresh once the silo answers.
  const reconnectionHandler = { onConnectionDown, onConnectionUp() {} };
  const configureSignalR = builder => builder.configureLogging("none");
  window.Blazor.start({ ssr: { disableDomPreservation: true }, circuit: { reconnectionHandler, configureSignalR } })
    .catch(onConnectionDown);
  check();

  // Blazor's one sign that a fault has ended the page.
  new MutationObserver(() => {
    hasFailed = true;
    say("This page has failed, and no longer changes. The silo's log says why. ",
      { isStale: true, button: { textContent: "Load it again", onclick: () => location.reload() } });
  }).observe(document.getElementById("blazor-error-ui"), { attributeFilter: ["style"] });
}
