/** @import { Borrowing, Loan, Neighbour, Table } from "./types.js" */
import { h } from "./dom.js";
import { change, counted, number, percent } from "./format.js";
import { modelSwitch } from "./models.js";
import { addressOf, card, grid, headings, meter } from "./parts.js";

const MOST_LISTED = 8;

/**
 * Returns what draws a table's borrowing.
 *
 * @param {() => void} redraw
 */
export function lendersCard(redraw) {
  const choose = modelSwitch(redraw);

  /** @param {Table} table */
  return (table) => {
    const { model, control } = choose(table);
    /** @param {string} territory */
    const link = (territory) =>
      h("th", { scope: "row" }, h("a", { href: addressOf({ coverage: table.coverage, territory }) }, territory));
    const content = model.map
      ? neighbours(model.map.neighbours, model.borrowing, link)
      : model.borrowing.donorCount === 0
        ? h("p", {}, "Nobody: this model stands on the territory's own experience.")
        : donors(model.borrowing, link);
    return card("Who lent what", control, content);
  };
}

/**
 * @param {Borrowing} borrowing
 * @param {(territory: string) => HTMLElement} link
 */
function donors(borrowing, link) {
  const listed = borrowing.donors.slice(0, MOST_LISTED);
  const unlisted = borrowing.donorCount - listed.length;
  const { conflict } = borrowing;
  return [
    h(
      "p",
      {},
      `${counted(borrowing.donorCount, "territory", "territories")} lent at ${borrowing.method} powers. `,
      conflict && `Its own experience runs at ${percent(conflict.actualOverExpected)} of what their rates would give`,
      conflict && (conflict.flagged ? h("strong.bad", {}, ", further than chance explains.") : "."),
    ),
    grid("The loan", headings("Lent for", " Worth in claims", " In years", " Own share"), [
      loan("The level", borrowing.level),
      loan("The relativities", borrowing.relativities),
    ]),
    grid(
      "Donors",
      headings("Donor", " Claims", " Power, level", " Power, relativities"),
      listed.map((donor) =>
        h(
          "tr",
          {},
          link(donor.territory),
          h("td.number", {}, number(donor.claims)),
          h("td.number", {}, donor.power.toPrecision(2)),
          h("td.number", {}, donor.relativityPower.toPrecision(2)),
        ),
      ),
    ),
    h(
      "p.note",
      {},
      unlisted > 0 && `And ${counted(unlisted, "smaller donor")}. `,
      "A power of 1 counts a donor's claims as the territory's own; 0 ignores them.",
    ),
  ];
}

/**
 * @param {string} name
 * @param {Loan} lent
 */
function loan(name, lent) {
  return h(
    "tr",
    {},
    h("th.level", { scope: "row" }, name),
    h("td.number", {}, number(lent.worthClaims)),
    h("td.number", {}, number(lent.worthYears)),
    h("td.number", {}, meter(lent.credibility)),
  );
}

/**
 * @param {Neighbour[]} all
 * @param {Borrowing} borrowing
 * @param {(territory: string) => HTMLElement} link
 */
function neighbours(all, borrowing, link) {
  return [
    h(
      "p",
      {},
      `The level comes from the model on the map. ${percent(borrowing.level.credibility)} of the information on it ` +
        `is the territory's own. ${all.length === 0 ? "No neighbour contributes." : ""}`,
    ),
    all.length > 0 &&
      grid(
        "Neighbours",
        headings("Neighbour", " Claims", " Its own effect", " Moves this rate by"),
        all.map((neighbour) =>
          h(
            "tr",
            {},
            link(neighbour.territory),
            h("td.number", {}, number(neighbour.claims)),
            h("td.number", {}, change(Math.exp(neighbour.effect))),
            h("td.number", {}, change(Math.exp(neighbour.contribution))),
          ),
        ),
      ),
  ];
}
