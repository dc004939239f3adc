/** @import { Book } from "./book.js" */
/** @import { Key, Measure, Page, Summary } from "./types.js" */
import { h, valueOf } from "./dom.js";
import { ago, counted, DASH, interval, MEASURES, number, rate, unit } from "./format.js";
import { territoryMap } from "./map.js";
import { addressOf, badge, card, downloads, grid, logScale, meter, tile, whisker } from "./parts.js";
import { pathOf } from "./service.js";

const ROWS_AT_ONCE = 100;
const STAGES = ["BORROWED", "BLENDED", "MATURE"];
const byName = new Intl.Collator("en", { numeric: true }).compare;

/** @typedef {{name: string, numeric: boolean, value: (table: Summary) => number | string}} Column */

/**
 * Every territory under one coverage.
 *
 * @param {Book} book
 * @param {() => void} redraw
 * @returns {Page}
 */
export function overviewPage(book, redraw) {
  const map = territoryMap(redraw);
  const view = { coverage: "", search: "", column: 0, descending: false, rows: ROWS_AT_ONCE };

  /** @param {Partial<typeof view>} changes */
  function show(changes) {
    Object.assign(view, changes);
    redraw();
  }

  /** @param {Key} key */
  function matches(key) {
    return key.territory.toLowerCase().includes(view.search.trim().toLowerCase());
  }

  function draw() {
    const keys = [...book.tables.values(), ...book.fits.values()];
    const coverages = [...new Set(keys.map((key) => key.coverage))].sort(byName);
    if (coverages.length === 0) {
      return h("p.empty", {}, "There is no table yet. The first appears here a few seconds after events arrive.");
    }
    const coverage = coverages.includes(view.coverage) ? view.coverage : coverages[0];
    const tables = [...book.tables.values()].filter((table) => table.coverage === coverage);
    const measure = tables.some((table) => table.purePremium) ? "purePremium" : "frequency";
    return h(
      "div.stack",
      {},
      h("h1.unseen", {}, "Territories"),
      totals(tables),
      h(
        book.overview?.shapes ? "div.with-map" : "div",
        {},
        card("Rates by territory", controls(coverages, coverage), listing(tables, coverage, measure)),
        book.overview?.shapes && map(tables, measure, matches),
      ),
    );
  }

  /**
   * @param {string[]} coverages
   * @param {string} coverage
   */
  function controls(coverages, coverage) {
    return h(
      "div.controls",
      {},
      h(
        "select",
        { "aria-label": "Coverage", hidden: coverages.length < 2, onchange: (e) => show({ coverage: valueOf(e) }) },
        coverages.map((name) => h("option", { value: name, selected: name === coverage }, name)),
      ),
      h("input", {
        id: "search",
        type: "search",
        placeholder: "Find a territory",
        "aria-label": "Find a territory",
        value: view.search,
        oninput: (event) => show({ search: valueOf(event), rows: ROWS_AT_ONCE }),
      }),
      downloads("export"),
    );
  }

  /**
   * @param {Summary[]} tables
   * @param {string} coverage
   * @param {Measure} measure
   */
  function listing(tables, coverage, measure) {
    const columns = columnsOf(measure);
    const found = tables.filter(matches).sort(order(columns[view.column], view.descending));
    const missing = [...book.fits.values()].filter(
      (fit) => fit.coverage === coverage && !book.table(fit) && matches(fit),
    );
    const place = logScale(found.flatMap((table) => reach(table, measure)));
    const hidden = Math.max(0, found.length - view.rows) + Math.max(0, missing.length - view.rows);
    return [
      grid("Rates by territory", columns.map(heading), [
        ...found.slice(0, view.rows).map((table) => row(table, measure, place)),
        ...missing
          .slice(0, view.rows)
          .map((fit) =>
            h(
              "tr",
              {},
              h("th", { scope: "row" }, fit.territory),
              h("td", {}, badge(fit.state)),
              h("td.prose", { colspan: columns.length - 2 }, fit.reason),
            ),
          ),
      ]),
      h(
        "p.note",
        {},
        found.length + missing.length === 0 && "No territory has that in its name. ",
        tables.length > 0 &&
          `Rates are posterior means in ${unit(measure, tables[0].currency)}, each on its territory's own mix of ` +
            "business. Credibility is the share of the information that is the territory's own.",
      ),
      hidden > 0 &&
        h(
          "button.plain",
          { type: "button", onclick: () => show({ rows: view.rows + 5 * ROWS_AT_ONCE }) },
          `Show more (${number(hidden)} left)`,
        ),
    ];
  }

  /**
   * @param {Column} column
   * @param {number} index
   */
  function heading(column, index) {
    const sorted = index === view.column;
    const sort = () => show({ column: index, descending: sorted ? !view.descending : column.numeric });
    return h(
      column.numeric ? "th.number" : "th",
      { scope: "col", "aria-sort": sorted && (view.descending ? "descending" : "ascending") },
      h("button.sort", { type: "button", onclick: sort }, column.name),
    );
  }

  /**
   * @param {Summary} table
   * @param {Measure} measure
   * @param {(value: number) => string} place
   */
  function row(table, measure, place) {
    const estimate = table[measure];
    const fit = book.fit(table);
    return h(
      "tr",
      {},
      h("th", { scope: "row" }, h("a", { href: addressOf(table), id: `open/${pathOf(table)}` }, table.territory)),
      h(
        "td",
        {},
        badge(table.stage),
        table.conflict && badge("CONFLICT", "Its own experience is unlike that of its donors"),
        fit && badge(fit.state, fit.reason),
      ),
      h("td.number.strong", {}, rate(estimate?.mean, measure)),
      h(
        "td",
        {},
        h("span.spread", {}, h("span", {}, interval(estimate, measure)), estimate && whisker(estimate, place)),
      ),
      h("td.number", {}, meter(table.credibility)),
      h("td.number", {}, number(table.claims)),
      h("td.number", {}, number(table.exposure)),
      h(
        "td.number.muted",
        { title: `Version ${table.version}, ${table.publishedAt}` },
        ago(book.since(table.publishedAt)),
      ),
    );
  }

  return { title: "Territories", draw };
}

/**
 * @param {Measure} measure
 * @returns {Column[]}
 */
function columnsOf(measure) {
  /** @param {Summary} table */
  const width = (table) => (table[measure] ? table[measure].upper / table[measure].lower : 0);
  return [
    { name: "Territory", numeric: false, value: (table) => table.territory },
    { name: "Stage", numeric: false, value: (table) => STAGES.indexOf(table.stage) },
    { name: MEASURES[measure], numeric: true, value: (table) => table[measure]?.mean ?? 0 },
    { name: "95% interval", numeric: false, value: width },
    { name: "Credibility", numeric: true, value: (table) => table.credibility },
    { name: "Claims", numeric: true, value: (table) => table.claims },
    { name: "Years", numeric: true, value: (table) => table.exposure },
    { name: "Changed", numeric: true, value: (table) => Date.parse(table.publishedAt) },
  ];
}

/**
 * @param {Column} column
 * @param {boolean} descending
 * @returns {(a: Summary, b: Summary) => number}
 */
function order(column, descending) {
  return (a, b) => {
    const [x, y] = [column.value(a), column.value(b)];
    const sign = typeof x === "number" && typeof y === "number" ? x - y : byName(String(x), String(y));
    return (descending ? -sign : sign) || byName(a.territory, b.territory);
  };
}

/**
 * How far the strips must reach for a table. One very wide interval is cut short, lest it squash all the others.
 *
 * @param {Summary} table
 * @param {Measure} measure
 */
function reach(table, measure) {
  const estimate = table[measure];
  return estimate ? [Math.max(estimate.lower, estimate.mean / 3), Math.min(estimate.upper, estimate.mean * 3)] : [];
}

/** @param {Summary[]} tables */
function totals(tables) {
  /** @param {(table: Summary) => number} figure */
  const sum = (figure) => tables.reduce((total, table) => total + figure(table), 0);
  const stages = STAGES.map((stage) => ({ stage, count: sum((table) => Number(table.stage === stage)) }))
    .filter(({ count }) => count > 0)
    .map(({ stage, count }) => `${number(count)} ${stage.toLowerCase()}`);
  const dates = tables.map((table) => table.asOf).sort();
  const behind = sum((table) => Number(table.asOf !== dates.at(-1)));
  const losses = sum((table) => table.losses);
  return h(
    "dl.tiles",
    {},
    tile("Territories rated", number(tables.length), stages.join(" · ")),
    tile("Exposure", number(sum((table) => table.exposure)), "years earned"),
    tile(
      "Claims",
      number(sum((table) => table.claims)),
      losses > 0 && `${number(losses)} ${tables[0].currency} incurred`,
    ),
    tile(
      "Valued at",
      dates.at(-1) ?? DASH,
      behind > 0 ? `${counted(behind, "table")} at an earlier date` : "all tables",
    ),
  );
}
