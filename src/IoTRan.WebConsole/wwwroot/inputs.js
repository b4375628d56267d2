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

// A picker's list may still be that of the keys before. So unless the arrows have chosen from it, Enter sends the text.
function sendTypedChoices() {
  const typedIn = new WeakSet();

  // Not left to the silo, whose order to select would come late, and the next key would replace what has been typed.
  document.addEventListener("focusin", ({ target }) => target.matches("form.picker input") && target.select());
  document.addEventListener("input", ({ target }) => target.closest("form.picker") && typedIn.add(target), true);
  for (const type of ["keydown", "keyup"]) {
    document.addEventListener(type, event => {
      if (["ArrowUp", "ArrowDown"].includes(event.key)) {
        typedIn.delete(event.target);
      } else if (event.key === "Enter" && event.target.matches("form.picker input")) {
        event.preventDefault();
        if (typedIn.has(event.target)) {
          event.stopImmediatePropagation();
          if (type === "keydown") {
            event.target.form.requestSubmit();
          }
        }
      }
    }, true);
  }
}

// The silo sends a picker's text back, and on a slow link that would undo the keys typed since. So until the user has
// finished, the page's own text stands.
function keepTypedText() {
  const { get } = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");
  const finish = () => document.querySelectorAll("form.picker input").forEach(input => delete input.value);
  document.addEventListener("input", ({ target }) => {
    if (target.matches("form.picker input")) {
      Object.defineProperty(target, "value", { configurable: true, get, set() {} });
    }
  }, true);
  document.addEventListener("keydown", ({ key }) => ["Enter", "Escape"].includes(key) && finish(), true);
  ["focusout", "pointerdown"].forEach(type => document.addEventListener(type, finish, true));
}

export function watchInputs() {
  document.addEventListener("click", ({ target, detail }) => {
    markSent(detail <= 1 && target.closest("button.action"));

    // A browser does not tell of a file that is chosen again, though it may have been edited since.
    if (target.matches("input[type=file]")) {
      target.value = "";
      target.dispatchEvent(new Event("change"));
    }
  }, { capture: true });
  keepTypedText();
  sendTypedChoices();
}
