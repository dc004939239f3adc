/** @import { Measure, Summary, Table } from "./types.js" */
import { h } from "./dom.js";
import { counted, interval, MEASURES, rate } from "./format.js";
import { card, choice } from "./parts.js";
import { ask, Fetched } from "./service.js";
import uPlot from "./uplot.js";

const HEIGHT = 260;

/**
 * The rate over time, with its band.
 *
 * @param {string} path the table's route
 * @param {() => void} redraw
 */
export function historyCard(path, redraw) {
  /** @type {Fetched<{points: Summary[]}>} */
  const series = new Fetched(() => ask(`${path}/series?points=300`), redraw);
  const holder = h("div.chart", { role: "img", "aria-label": "The rate over time, with its 95% band" });
  /** @type {?Measure} */
  let chosen = null;
  /** @type {Measure} */
  let measure = "frequency";
  /** @type {Summary[]} */
  let shown = [];
  /** @type {unknown[]} */
  let drawnFrom = [];
  let byValuation = false;
  /** @type {?number} */
  let pointed = null;

  const chart = new uPlot(options(), [[], [], [], []], holder);
  const resizing = new ResizeObserver(() => chart.setSize({ width: holder.clientWidth, height: HEIGHT }));
  resizing.observe(holder);

  /** @returns {uPlot.Options} */
  function options() {
    /** @param {string} name */
    const colour = (name) => getComputedStyle(document.body).getPropertyValue(name);
    const axis = {
      stroke: colour("--muted"),
      font: `12px ${getComputedStyle(document.body).fontFamily}`,
      grid: { stroke: colour("--rule"), width: 1 },
      ticks: { show: false },
    };
    const edge = { stroke: "transparent", points: { show: () => shown.length === 1, fill: colour("--band-edge") } };
    return {
      width: 600,
      height: HEIGHT,
      legend: { show: false },
      cursor: { y: false, drag: { x: false }, points: { show: false } },
      tzDate: (seconds) => (byValuation ? uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC") : new Date(1000 * seconds)),
      scales: { x: { range: (plot, min, max) => (shown.length === 1 ? around(plot.data[0][0]) : [min, max]) } },
      series: [{}, edge, edge, { stroke: colour("--accent"), width: 2.5, points: { fill: colour("--accent") } }],
      bands: [{ series: [1, 2], fill: colour("--band") }],
      axes: [
        { ...axis, size: 32, gap: 10, space: 110, values: (_, times) => times.map(timeLabel) },
        { ...axis, size: 64 },
      ],
      hooks: { setCursor: [({ cursor }) => point(cursor.idx ?? null)] },
    };
  }

  /**
   * The axis for a single version, which uPlot would stretch over a thousand days.
   *
   * @param {number} seconds
   * @returns {[number, number]}
   */
  function around(seconds) {
    const reach = byValuation ? 5 * 86400 : 300;
    return [seconds - reach, seconds + reach];
  }

  /** @param {number} seconds */
  function timeLabel(seconds) {
    const date = new Date(1000 * seconds);
    const { min = 0, max = 0 } = chart.scales.x;
    return byValuation || max - min > 3 * 86400
      ? date.toLocaleDateString("sv", { timeZone: byValuation ? "UTC" : undefined })
      : date.toLocaleTimeString("en-GB");
  }

  /** @param {?number} index */
  function point(index) {
    if (index !== pointed) {
      pointed = index;
      requestAnimationFrame(redraw);
    }
  }

  /**
   * Plots against the valuation date once that has moved, as it is the business's own clock, and until then against the
   * time of publication. Where several versions share a moment, the last stands for it.
   *
   * @param {Summary[]} points
   */
  function plot(points) {
    const rated = points.filter((summary) => summary[measure]);
    const dates = rated.map((summary) => summary.asOf);
    byValuation = new Set(dates).size > 2;
    /** @param {Summary} summary */
    const timeOf = (summary) => Date.parse(byValuation ? summary.asOf : summary.publishedAt) / 1000;
    shown = [];
    for (const summary of rated) {
      shown = [...shown.filter((earlier) => timeOf(earlier) < timeOf(summary)), summary];
    }
    /** @param {"lower" | "mean" | "upper"} part */
    const line = (part) => shown.map((summary) => summary[measure]?.[part] ?? null);
    chart.setData([shown.map(timeOf), line("upper"), line("lower"), line("mean")]);
  }

  function readout() {
    const summary = shown[pointed ?? shown.length - 1];
    return summary
      ? `Version ${summary.version}, valued at ${summary.asOf}: ${rate(summary[measure]?.mean, measure)} ` +
          `(95%: ${interval(summary[measure], measure)}) from ${counted(summary.claims, "claim")}.`
      : (series.failure ?? "Loading…");
  }

  /** @param {Table} table */
  function draw(table) {
    const measures = table.overall.purePremium ? MEASURES : { frequency: MEASURES.frequency };
    measure = table.overall.purePremium ? (chosen ?? "purePremium") : "frequency";
    const points = series.at(table.version)?.points ?? null;
    if (points && (drawnFrom[0] !== points || drawnFrom[1] !== measure)) {
      drawnFrom = [points, measure];
      plot(points);
    }
    const choose = (/** @type {Measure} */ option) => {
      chosen = option;
      redraw();
    };
    // The chart's element is put in place once, and from then on a stand-in holds its place in each drawing.
    const place = h("div", { "data-owned": "chart" }, !holder.isConnected && holder);
    return card("The rate over time", choice("Measure", measures, measure, choose), place, h("p.note", {}, readout()));
  }

  function close() {
    resizing.disconnect();
    chart.destroy();
  }

  return { draw, close };
}
