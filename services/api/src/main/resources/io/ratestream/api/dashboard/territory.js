/** @import { Book } from "./book.js" */
/** @import { Key, Measure, Page, Standing, Table } from "./types.js" */
import { historyCard } from "./history.js";
import { h } from "./dom.js";
import { ago, capitalised, counted, interval, MEASURES, number, percent, rate, unit } from "./format.js";
import { lendersCard } from "./lenders.js";
import { badge, downloads, tile } from "./parts.js";
import { quoteCard } from "./quote.js";
import { relativitiesCard } from "./relativities.js";
import { ask, Fetched, pathOf } from "./service.js";
import { walkCard } from "./walk.js";

/**
 * One table, explained.
 *
 * @param {Key} key
 * @param {Book} book
 * @param {() => void} redraw
 * @returns {Page}
 */
export function territoryPage(key, book, redraw) {
  const path = `tables/${pathOf(key)}`;
  /** @type {Fetched<Table>} */
  const current = new Fetched(() => ask(path), redraw);
  /** @type {Fetched<Standing>} */
  const standing = new Fetched(() => ask(`releases/${pathOf(key)}`), redraw);
  const history = historyCard(path, redraw);
  const relativities = relativitiesCard(redraw);
  const lenders = lendersCard(redraw);
  const quote = quoteCard(key, redraw);

  function draw() {
    const summary = book.table(key);
    const fit = book.fit(key);
    const table = summary && current.at(summary.version);
    const back = h("a.back", { href: "#" }, "← All territories");
    if (!table) {
      const why = summary ? (current.failure ?? "Loading…") : (fit?.reason ?? "There is no table of this name.");
      return h("div.stack", {}, back, h("h1", {}, key.territory), h("p.empty", {}, why));
    }
    const release = book.overview?.releaseControl ? standing.at(`${table.version}/${book.releases}`) : null;
    const facts = [
      table.coverage !== "all" && `Coverage ${table.coverage}`,
      `Valued at ${table.asOf}`,
      `version ${table.version}, ${ago(book.since(summary.publishedAt))}`,
    ];
    return h(
      "div.stack",
      {},
      back,
      h(
        "div.heading",
        {},
        h(
          "div.title",
          {},
          h("h1", {}, table.territory),
          badge(table.stage),
          h("span.muted", {}, facts.filter(Boolean).join(" · ")),
        ),
        downloads(`${path}/export`),
      ),
      headline(table),
      h(
        "ul.notices",
        {},
        fit && h("li.bad", {}, `${capitalised(fit.state)}: ${fit.reason}. This is the last good table.`),
        release && h(release.state === "NEEDS_APPROVAL" ? "li.bad" : "li", {}, `Release: ${release.explanation}`),
        table.notes.map((note) => h("li", {}, note)),
      ),
      history.draw(table),
      h(
        "div.columns",
        {},
        h("div.stack", {}, relativities(table), quote(table)),
        h("div.stack", {}, walkCard(table), lenders(table)),
      ),
    );
  }

  return { title: key.territory, draw, close: history.close };
}

/** @param {Table} table */
function headline(table) {
  const { claims, exposure } = table.experience;
  return h(
    "dl.tiles",
    {},
    /** @type {Measure[]} */ (Object.keys(MEASURES)).map((measure) => {
      const estimate = table.overall[measure];
      return (
        estimate &&
        tile(
          `${MEASURES[measure]}, ${unit(measure, table.currency)}`,
          rate(estimate.mean, measure),
          `95%: ${interval(estimate, measure)}`,
        )
      );
    }),
    tile(
      "Credibility",
      percent(table.frequency.borrowing.level.credibility),
      `${counted(claims, "claim")}, ${number(exposure, exposure < 100 ? 1 : 0)} years earned`,
    ),
  );
}
