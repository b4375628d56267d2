// Runs in the Orleans dashboard's page. A frame keeps its styles and ours apart.
const WIDTH = "42vw";
const wide = matchMedia("(min-width: 1200px)");
const frame = Object.assign(document.createElement("iframe"), { title: "Convergence", src: "../convergence" });
const page = document.querySelector(".app-wrapper");

// On the dashboard's other pages it is taken out, so that it costs the silo nothing.
function place() {
  const isShown = ["", "#", "#/"].includes(location.hash);
  const isBeside = isShown && wide.matches;
  page.style.marginRight = isBeside ? WIDTH : "";
  frame.style.cssText = isBeside
    ? `position: fixed; top: 0; right: 0; width: ${WIDTH}; height: 100vh; border: 0`
    : "display: block; width: 100%; height: 1700px; border: 0";
  if (!isShown) {
    frame.remove();
  } else if (!frame.isConnected) {
    document.body.append(frame);
  }
}

addEventListener("hashchange", place);
wide.addEventListener("change", place);
place();
