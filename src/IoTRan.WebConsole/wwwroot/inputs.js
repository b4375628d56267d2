const LONGEST_UNANSWERED_MS = 5000;

/** The texts in a form's fields, by name. A box that is not ticked is left out. */
export const valuesOf = form =>
  Object.fromEntries([...new FormData(form)].filter(([, value]) => typeof value === "string"));

// The silo says when an action is under way. Until that word comes, the button says so itself.
function markSent(button) {
  if (button && button.ariaDisabled !== "true") {
    const unmark = () => delete button.dataset.sent;
    button.dataset.sent = "";
    new MutationObserver((_, observer) => {
      observer.disconnect();
      unmark();
    }).observe(button, { attributeFilter: ["aria-busy"] });
    setTimeout(unmark, LONGEST_UNANSWERED_MS);
  }
}

export function watchInputs() {
  document.addEventListener("click", ({ target, detail }) => {
    markSent(detail <= 1 && target.closest("button.action"));

    // A browser does not tell of a file that is chosen again, though it may have been edited since.
    if (target.matches("input[type=file]:not([data-keep])")) {
      target.value = "";
    }
  }, { capture: true });
}
