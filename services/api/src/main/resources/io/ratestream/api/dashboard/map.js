/** @import { Key, Measure, Summary } from "./types.js" */
import { h, svg } from "./dom.js";
import { interval, MEASURES, rate } from "./format.js";
import { addressOf, card } from "./parts.js";
import { ask, Fetched } from "./service.js";

const WIDTH = 1000;
const SHADES = 5;

/** @typedef {{properties: {territory: string}, geometry: {coordinates: number[][][][]}}} Feature */
/** @typedef {{height: number, outlines: {territory: string, path: string}[]}} Atlas */

/**
 * Returns what draws the plan's shapes, shaded by rate. The table beside it serves the keyboard and screen readers.
 *
 * @param {() => void} redraw
 */
export function territoryMap(redraw) {
  const atlas = new Fetched(async () => project((await ask("shapes")).features), redraw);

  /**
   * @param {Summary[]} tables
   * @param {Measure} measure
   * @param {(key: Key) => boolean} matches
   */
  return (tables, measure, matches) => {
    const shapes = atlas.at(null);
    const title = `${MEASURES[measure]} on the map`;
    if (!shapes) {
      return card(title, null, h("p.empty", {}, atlas.failure ?? "Loading…"));
    }
    const byTerritory = new Map(tables.map((table) => [table.territory, table]));
    const edges = quantiles(tables.flatMap((table) => table[measure]?.mean ?? []));
    const outlines = shapes.outlines.map(({ territory, path }) => {
      const table = byTerritory.get(territory);
      const estimate = table?.[measure];
      if (!table || !estimate) {
        return svg("path.unrated", { d: path }, svg("title", {}, `${territory}: no rate`));
      }
      const shade = edges.filter((edge) => edge <= estimate.mean).length - 1;
      const label = `${territory}: ${rate(estimate.mean, measure)} (${interval(estimate, measure)})`;
      return svg(
        matches(table) ? "a" : "a.faded",
        { href: addressOf(table), tabindex: -1 },
        svg(`path.shade-${shade}`, { d: path }, svg("title", {}, label)),
      );
    });
    return card(
      title,
      null,
      svg("svg.map", { viewBox: `0 0 ${WIDTH} ${shapes.height}`, role: "img", "aria-label": title }, outlines),
      h(
        "ol.shades",
        {},
        edges.map((edge, shade) => h(`li.shade-${shade}`, {}, `from ${rate(edge, measure)}`)),
      ),
    );
  };
}

/**
 * The lower edges of classes that hold equally many values.
 *
 * @param {number[]} values
 */
function quantiles(values) {
  const sorted = [...values].sort((a, b) => a - b);
  const edges = Array.from({ length: SHADES }, (_, shade) => sorted[Math.floor((shade * sorted.length) / SHADES)]);
  return sorted.length === 0 ? [] : [...new Set(edges)];
}

/**
 * An equirectangular projection, true at the middle latitude. Coordinates that cannot be degrees are drawn as they are.
 *
 * @param {Feature[]} features
 * @returns {Atlas}
 */
function project(features) {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of features.flatMap((feature) => feature.geometry.coordinates.flat(2))) {
    [west, south, east, north] = [Math.min(west, x), Math.min(south, y), Math.max(east, x), Math.max(north, y)];
  }
  const inDegrees = south >= -90 && north <= 90 && west >= -180 && east <= 360;
  const across = WIDTH / (east - west);
  const down = across / (inDegrees ? Math.cos(((south + north) * Math.PI) / 360) : 1);

  /** @param {number[][]} ring */
  function outline(ring) {
    const points = ring.map(([x, y]) => `${((x - west) * across).toFixed(1)},${((north - y) * down).toFixed(1)}`);
    return `M${points.filter((point, index) => point !== points[index - 1]).join("L")}Z`;
  }

  return {
    height: Math.ceil((north - south) * down) || 0,
    outlines: features.map((feature) => ({
      territory: feature.properties.territory,
      path: feature.geometry.coordinates.flat().map(outline).join(""),
    })),
  };
}
