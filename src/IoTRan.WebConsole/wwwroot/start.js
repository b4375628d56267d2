// Starts the page, and gives its components what only a browser can do.
import { drawChart } from "./chart.js";
import { connect } from "./connection.js";
import { keepFocus, reveal } from "./focus.js";
import { valuesOf, watchInputs } from "./inputs.js";
import { drawMap } from "./map.js";
import { follow, repaint } from "./theme.js";
import { drawWaterfall } from "./waterfall.js";

window.iotran = { drawChart, drawMap, drawWaterfall, follow, repaint, reveal, valuesOf };
keepFocus();
watchInputs();
connect();
