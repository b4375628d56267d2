const FOCUSABLE = "a[href], button, input, [tabindex]";

/** Brings an answer into sight, and has a screen reader read on from there. */
export function reveal(element) {
  element?.focus({ preventScroll: true });
  element?.scrollIntoView({ block: "nearest" });
}

/**
 * When what has the focus leaves the page, the focus goes to the card that held it, and not back to the top.
 * It never goes to another row's button, which the next key would then press.
 */
export function keepFocus() {
  let around = [];
  document.addEventListener("focusin", event => {
    around = event.composedPath().filter(node => node.matches?.(FOCUSABLE));
  });
  new MutationObserver(() => {
    if (around.length > 0 && !around[0].isConnected && document.activeElement === document.body) {
      (around.find(node => node.isConnected) ?? document.querySelector("main"))?.focus({ preventScroll: true });
    }
  }).observe(document.body, { childList: true, subtree: true });
}
