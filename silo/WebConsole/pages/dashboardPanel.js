// Runs in the Orleans dashboard's page. A frame keeps its styles and ours apart.
const WIDTH = "42vw";
const wide = matchMedia("(min-width: 1200px)");
const frame = Object.assign(document.createElement("iframe"), { title: "Convergence", src: "../console/convergence.html" });
const page = document.querySelector(".app-wrapper");

function place() {
  const isShown = ["", "#", "#/"].includes(location.hash);
  const isBeside = isShown && wide.matches;
  page.style.marginRight = isBeside ? WIDTH : "";
  frame.style.cssText = isBeside
    ? `position: fixed; top: 0; right: 0; width: ${WIDTH}; height: 100vh; border: 0`
    : `display: ${isShown ? "block" : "none"}; width: 100%; height: 1500px; border: 0`;
}

document.body.append(frame);
addEventListener("hashchange", place);
wide.addEventListener("change", place);
place();
