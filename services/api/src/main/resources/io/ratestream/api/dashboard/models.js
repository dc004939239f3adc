/** @import { Model, Table } from "./types.js" */
import { MEASURES } from "./format.js";
import { choice } from "./parts.js";

/**
 * Returns what lets a card switch between a table's frequency and severity models.
 *
 * @param {() => void} redraw
 * @returns {(table: Table) => {part: "frequency" | "severity", model: Model, control: HTMLElement}}
 */
export function modelSwitch(redraw) {
  /** @type {"frequency" | "severity"} */
  let chosen = "frequency";
  return (table) => {
    const { frequency, severity } = MEASURES;
    const part = table.severity ? chosen : "frequency";
    const control = choice("Model", table.severity ? { frequency, severity } : { frequency }, part, (option) => {
      chosen = option;
      redraw();
    });
    return { part, model: table[part] ?? table.frequency, control };
  };
}

/**
 * A level as people say it: a band runs from its lower edge to the next.
 *
 * @param {Table} table
 * @param {string} factorName
 * @param {?string} level
 */
export function levelLabel(table, factorName, level) {
  const factor = table.factors.find(({ name }) => name === factorName);
  if (level === null || factor?.kind !== "BANDS") {
    return level ?? "per unit";
  }
  const next = factor.edges.find((edge) => edge > Number(level));
  return next === undefined ? `${level} and over` : `${level} to under ${next}`;
}
