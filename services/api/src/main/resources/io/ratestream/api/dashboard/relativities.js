/** @import { Relativity, Table } from "./types.js" */
import { h, svg } from "./dom.js";
import { number } from "./format.js";
import { levelLabel, modelSwitch } from "./models.js";
import { card, grid, headings, logScale, whisker } from "./parts.js";

/**
 * Returns what draws the fitted relativities against the territory's own one-way experience.
 *
 * @param {() => void} redraw
 */
export function relativitiesCard(redraw) {
  const choose = modelSwitch(redraw);

  /** @param {Table} table */
  return (table) => {
    const { model, control } = choose(table);
    const all = model.relativities;
    if (all.length === 0) {
      return card("Relativities", control, h("p.empty", {}, "This model has no rating factors."));
    }
    const place = logScale([
      1,
      ...all.flatMap(({ relativity }) => [relativity.lower, relativity.upper]).map(moderate),
      ...all.flatMap((level) => observed(level, all) || []).map(moderate),
    ]);
    const rows = all.map((level, index) => [
      level.factor !== all[index - 1]?.factor &&
        h("tr.group", {}, h("th", { colspan: 6, scope: "rowgroup" }, level.factor)),
      row(table, level, observed(level, all), place),
    ]);
    return card(
      "Relativities",
      control,
      grid("Relativities", headings("Level", "Fitted", "", " Observed", " Claims", " Years"), rows),
      h(
        "p.note",
        {},
        h("span.key.fitted", {}, "Fitted, with its 95% interval."),
        h("span.key.observed", {}, "Observed here, against the base level, with no allowance for other factors."),
        all.some((level) => level.priorDriven) && "* No claim here or among the donors: the figure is the prior's.",
      ),
    );
  };
}

/** @param {number} relativity */
function moderate(relativity) {
  return Math.min(8, Math.max(1 / 8, relativity));
}

/**
 * @param {Relativity} level
 * @param {Relativity[]} all
 */
function observed(level, all) {
  const base = all.find(
    ({ factor, relativity }) => factor === level.factor && relativity.lower === 1 && relativity.upper === 1,
  );
  return level.level !== null && level.observed !== null && base?.observed ? level.observed / base.observed : null;
}

/**
 * @param {Table} table
 * @param {Relativity} level
 * @param {?number} seen
 * @param {(value: number) => string} place
 */
function row(table, level, seen, place) {
  const { mean, lower, upper } = level.relativity;
  return h(
    "tr",
    {},
    h("th.level", { scope: "row" }, levelLabel(table, level.factor, level.level), level.priorDriven && " *"),
    h(
      "td",
      {},
      h("span.strong", {}, number(mean, 3)),
      h("span.aside", {}, lower === upper ? "base" : `${number(lower, 2)} to ${number(upper, 2)}`),
    ),
    h(
      "td.plot",
      {},
      whisker(
        level.relativity,
        place,
        svg("line.unity", { x1: place(1), x2: place(1), y1: 0, y2: "100%" }),
        seen !== null && svg("circle.seen", { cx: place(seen), cy: "50%", r: 5.5 }),
      ),
    ),
    h("td.number", {}, number(seen, 3)),
    h("td.number", {}, number(level.claims)),
    h("td.number", {}, number(level.exposure)),
  );
}
