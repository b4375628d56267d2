import { toast } from "./dom.js";
import { sentence } from "./format.js";

const READ_LIMIT_MS = 5000;
const CHANGE_LIMIT_MS = 60000;

/** The silo answered, and said no. Any other failure of a call is an Outage. */
export class Refusal extends Error {}

export class Outage extends Error {}

export function address(path, query = {}) {
  // From the folder above the scripts, and without the page's own credentials, which fetch refuses in an address.
  const url = new URL(path, `${location.origin}${new URL("..", import.meta.url).pathname}`);
  url.search = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null));
  return url;
}

async function call(url, limitMs, options) {
  let response, text;
  try {
    response = await fetch(url, { signal: AbortSignal.timeout(limitMs), ...options });
    text = await response.text();
  } catch {
    throw new Outage("The silo does not answer.");
  }

  const body = response.headers.get("content-type")?.includes("json") && text ? JSON.parse(text) : { message: text };
  if (response.ok) {
    return body;
  }

  throw new (response.status < 500 ? Refusal : Outage)(body.message || `The silo answered with status ${response.status}.`);
}

export const get = (path, query) => call(address(path, query), READ_LIMIT_MS);

export const post = (path, body, query) => call(address(path, query), CHANGE_LIMIT_MS, {
  method: "POST",
  headers: { "Content-Type": "application/json" },
  body: typeof body === "string" ? body : JSON.stringify(body),
});

/** For a reading that may rightly be refused, such as the map of a channel that nobody measures. */
export function orNull(failure) {
  if (failure instanceof Refusal) {
    return null;
  }

  throw failure;
}

/** Runs something that the user asked for, and shows why if it fails. */
export async function attempt(action, showFailure = message => toast("bad", message)) {
  try {
    await action();
  } catch (failure) {
    if (!(failure instanceof Refusal || failure instanceof Outage)) {
      throw failure;
    }

    showFailure(failure.message);
  }
}

/** One network's routes. */
export function networkApi(name) {
  const path = `v1/networks/${encodeURIComponent(name)}`;
  return {
    path,
    get: (route, query) => get(route ? `${path}/${route}` : path, query),
    change: change => attempt(async () => {
      const done = await post(`${path}/controls`, change);
      const remarks = [...done.warnings];
      if (done.waiting) {
        remarks.push(`Not yet in force: ${done.waiting}.`);
      } else if (!done.in_force) {
        remarks.push("Some stations have yet to hear of it.");
      }

      const what = done.changed ? sentence(done.what) : "No change, as it was so already.";
      toast(remarks.length > 0 ? "warn" : "good", [what, ...remarks].join("\n"));
    }),
  };
}
