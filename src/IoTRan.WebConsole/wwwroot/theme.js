// The Orleans dashboard, on the same origin, keeps its own choice under "theme".
const KEY = "iotran.theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const isInDashboard = parent !== window;

function isDark() {
  return isInDashboard ? parent.document.body.classList.contains("dark-mode")
    : (localStorage.getItem(KEY) ?? (system.matches ? "dark" : "light")) === "dark";
}

/** Keeps the silo's side of the page told of the theme, and of whether anyone can see it. Gives the time zone. */
export function follow(page) {
  const tell = () => page.invokeMethodAsync("Adapt", !document.hidden, isDark()).catch(() => {});
  document.addEventListener("visibilitychange", tell);
  system.addEventListener("change", tell);
  document.addEventListener("click", event => {
    if (event.target.closest("[data-theme-switch]")) {
      localStorage.setItem(KEY, isDark() ? "light" : "dark");
      tell();
    }
  });
  if (isInDashboard) {
    new MutationObserver(tell).observe(parent.document.body, { attributeFilter: ["class"] });
  }

  tell();
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** Once the components have their new colours, what is drawn on a canvas needs them too. */
export function repaint() {
  document.documentElement.dataset.theme = isDark() ? "dark" : "light";
  document.querySelectorAll("canvas").forEach(canvas => canvas.redraw?.());
}
