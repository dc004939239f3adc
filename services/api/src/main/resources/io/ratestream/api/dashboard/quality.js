/** @import { Book } from "./book.js" */
/** @import { Page, Reconciliation } from "./types.js" */
import { h } from "./dom.js";
import { capitalised, DASH, number } from "./format.js";
import { card, grid, headings, tile } from "./parts.js";
import { ask, Fetched } from "./service.js";

const LISTED = 100;

/** The lists are asked for again this often, and at once when their counts change. */
const POLL_MILLISECONDS = 10_000;

/**
 * @template T
 * @typedef {{total: number, items: T[]}} List
 */

/** @typedef {{claim: string, policy: string, coverage: string, lossDate: ?string, reason: string}} Held */
/** @typedef {{id: string, key: ?string, reason: string}} Rejected */
/** @typedef {{policy: ?string, segment: ?string, claim: ?string, revision: number}} Conflict */

/**
 * What became of the events.
 *
 * @param {Book} book
 * @param {() => void} redraw
 * @returns {Page}
 */
export function qualityPage(book, redraw) {
  /** @type {Fetched<{problems: string[], lag: ?{exposures: number, claims: number}}>} */
  const health = new Fetched(() => ask("status"), redraw);
  /** @type {Fetched<List<Held>>} */
  const held = new Fetched(() => ask(`held?limit=${LISTED}`), redraw);
  /** @type {Fetched<List<Rejected>>} */
  const rejected = new Fetched(() => ask(`rejected?limit=${LISTED}`), redraw);
  /** @type {Fetched<List<Conflict>>} */
  const conflicts = new Fetched(() => ask(`conflicts?limit=${LISTED}`), redraw);

  function draw() {
    const counts = book.reconciliation;
    const poll = Math.floor(Date.now() / POLL_MILLISECONDS);
    const status = health.at(poll);
    const fits = [...book.fits.values()];
    return h(
      "div.stack",
      {},
      h("h1.unseen", {}, "Data quality"),
      reconciliation(counts, status?.lag ? status.lag.exposures + status.lag.claims : null),
      h(
        "ul.notices",
        {},
        (status?.problems ?? []).map((problem) => h("li.bad", {}, problem)),
      ),
      listing(
        "Rejected events",
        "These can never be valid under this plan. Once the cause is mended, they can be sent again.",
        rejected.at(counts?.rejected) ?? rejected.failure,
        ["Topic/partition/offset", "Key", "Reason"],
        (event) => [event.id, event.key, event.reason],
      ),
      listing(
        "Held claims",
        "Each counts as soon as its exposure arrives.",
        held.at(`${poll}/${counts?.held}`) ?? held.failure,
        ["Claim", "Policy", "Coverage", "Loss date", "Reason"],
        (claim) => [claim.claim, claim.policy, claim.coverage, claim.lossDate, claim.reason],
      ),
      listing(
        "Conflicts",
        "Different events gave the same revision. One of them holds; a higher revision settles it.",
        conflicts.at(poll) ?? conflicts.failure,
        ["Policy", "Segment", "Claim", "Revision"],
        (conflict) => [conflict.policy, conflict.segment, conflict.claim, String(conflict.revision)],
      ),
      listing(
        "Tables withheld, failing or stale",
        "A failing or stale fit keeps its last good table.",
        { total: fits.length, items: fits.slice(0, LISTED) },
        ["Territory", "Coverage", "State", "Reason"],
        (fit) => [fit.territory, fit.coverage, capitalised(fit.state), fit.reason],
      ),
    );
  }

  return { title: "Data quality", draw };
}

/**
 * @param {?Reconciliation} counts
 * @param {?number} lag
 */
function reconciliation(counts, lag) {
  return h(
    "dl.tiles",
    {},
    tile("Events in", number(counts?.events), `${number(lag)} more waiting to be read`),
    tile("= Applied", number(counts?.applied), "the newest revisions"),
    tile("+ Superseded", number(counts?.superseded), "older revisions and repeats"),
    tile("+ Held", number(counts?.held), "claims awaiting their exposure"),
    tile("+ Rejected", number(counts?.rejected), "can never be valid"),
  );
}

/**
 * @template T
 * @param {string} title
 * @param {string} meaning
 * @param {List<T> | string | null} list or why it cannot be had
 * @param {string[]} columns
 * @param {(item: T) => (?string)[]} cells
 */
function listing(title, meaning, list, columns, cells) {
  if (list === null || typeof list === "string" || list.total === 0) {
    return card(title, null, h("p.muted", {}, list === null ? "Loading…" : typeof list === "string" ? list : "None."));
  }
  const rows = list.items.map((item) =>
    h(
      "tr",
      {},
      cells(item).map((cell) => h("td.prose", {}, cell || DASH)),
    ),
  );
  const extent =
    list.items.length < list.total ? `${number(list.items.length)} of ${number(list.total)}` : number(list.total);
  return card(
    title,
    h("span.muted", {}, extent),
    h("div.long", {}, grid(title, headings(...columns), rows)),
    h("p.note", {}, meaning),
  );
}
