/** @import { Table } from "./types.js" */
import { h, svg } from "./dom.js";
import { capitalised, change, DASH, MEASURES, number, rate } from "./format.js";
import { card, grid, headings } from "./parts.js";

/**
 * The steps from reported experience to the rate, as a waterfall. A step that changes nothing is left out.
 *
 * @param {Table} table
 */
export function walkCard(table) {
  const measure = table.overall.purePremium ? "purePremium" : "frequency";
  const steps = (table.adjustments?.walk ?? [])
    .flatMap(({ step, [measure]: value }) => (value === null ? [] : [{ step, value }]))
    .filter(({ value }, index, all) => index === 0 || Math.abs(value - all[index - 1].value) > 1e-9 * value);
  const result = table.overall[measure]?.mean ?? 0;
  const top = Math.max(result, ...steps.map(({ value }) => value));

  /**
   * @param {string} name
   * @param {?number} from where the step starts; null for a whole bar
   * @param {number} to
   */
  function row(name, from, to) {
    const [low, high] = [Math.min(from ?? 0, to), Math.max(from ?? 0, to)];
    const kind = from === null ? "whole" : to > from ? "up" : "down";
    const bar = {
      x: `${(99 * low) / top}%`,
      width: `${Math.max(1, (99 * (high - low)) / top)}%`,
      y: "25%",
      height: "50%",
      rx: 2,
    };
    return h(
      "tr",
      {},
      h(from === null ? "th" : "th.level", { scope: "row" }, name),
      h("td.plot", {}, svg("svg.strip", { "aria-hidden": "true" }, svg(`rect.${kind}`, bar))),
      h("td.number", {}, from === null ? "" : from > 0 ? change(to / from) : DASH),
      h(from === null ? "td.number.strong" : "td.number", {}, rate(to, measure)),
    );
  }

  const unreported = table.adjustments?.unreported?.claims;
  return card(
    "From reported experience to the rate",
    null,
    grid("The walk", headings("Step", "", " Change", ` ${MEASURES[measure]}`), [
      ...steps.map(({ step, value }, index) =>
        row(
          index === 0 && step !== "reported" ? "Borrowed" : capitalised(step),
          steps[index - 1]?.value ?? null,
          value,
        ),
      ),
      row("The rate", null, result),
    ]),
    unreported &&
      h(
        "p.note",
        {},
        `Claims that have happened but are not yet reported: ${number(unreported.mean, 1)} ` +
          `(95%: ${number(unreported.lower)} to ${number(unreported.upper)}).`,
      ),
  );
}
