// The dashboard's ./uplot.js is served from the WebJar. This gives it the types of the same release from npm.
import uPlot from "uplot";
export default uPlot;
