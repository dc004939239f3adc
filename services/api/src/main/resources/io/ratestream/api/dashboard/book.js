/** @import { FitStatus, Key, Overview, Reconciliation, Summary } from "./types.js" */
import { ask, messageOf, pathOf } from "./service.js";

const RECONNECT_MILLISECONDS = 2000;
const SILENCE_MILLISECONDS = 60_000;

/** A summary of every table, kept current from the service's stream of updates. */
export class Book {
  /** @type {?Overview} */
  overview = null;
  /** @type {Map<string, Summary>} */
  tables = new Map();
  /** @type {Map<string, FitStatus>} */
  fits = new Map();
  /** @type {?Reconciliation} */
  reconciliation = null;
  /** Rises with each update of a release. */
  releases = 0;
  /** @type {?string} */
  failure = null;
  connected = false;
  /** @type {?string} */
  #heardAt = null;
  #clockOffset = 0;
  #redraw;

  /** @param {() => void} redraw */
  constructor(redraw) {
    this.#redraw = redraw;
  }

  /**
   * How long ago a time was, by the service's clock rather than the reader's.
   *
   * @param {string} time
   */
  since(time) {
    return Date.now() + this.#clockOffset - Date.parse(time);
  }

  /** Whether the API answers but the processor has stopped reporting, so that tables may be stale. */
  isSilent() {
    return this.#heardAt === null || this.since(this.#heardAt) > SILENCE_MILLISECONDS;
  }

  /** @param {Key} key */
  table(key) {
    return this.tables.get(pathOf(key));
  }

  /** @param {Key} key */
  fit(key) {
    return this.fits.get(pathOf(key));
  }

  /** Starts from a full listing each time, so that a table withdrawn during an outage does not linger. */
  async follow() {
    try {
      /** @type {Overview} */
      const overview = await ask("summary");
      this.overview = overview;
      this.#clockOffset = Date.parse(overview.at) - Date.now();
      this.tables = byKey(overview.tables);
      this.fits = byKey(overview.fits);
      this.#heardAt = overview.heardAt;
      this.failure = null;
      this.#subscribe();
    } catch (failure) {
      this.failure = messageOf(failure);
      this.#reconnect();
    }
    this.#redraw();
  }

  #subscribe() {
    const updates = new EventSource("v1/updates");
    /** @type {Record<string, (data: any) => unknown>} */
    const handlers = {
      ready: () => (this.connected = true),
      table: (summary) => this.tables.set(pathOf(summary), summary),
      withdrawn: (key) => this.tables.delete(pathOf(key)),
      release: () => this.releases++,
      status: (status) => {
        this.#heardAt = status.heardAt;
        this.reconciliation = status.reconciliation;
        this.fits = byKey(status.fits);
      },
    };
    for (const [name, handle] of Object.entries(handlers)) {
      updates.addEventListener(name, (event) => {
        handle(JSON.parse(event.data));
        this.#redraw();
      });
    }
    updates.onerror = () => {
      updates.close();
      this.#reconnect();
      this.#redraw();
    };
  }

  #reconnect() {
    this.connected = false;
    setTimeout(() => this.follow(), RECONNECT_MILLISECONDS);
  }
}

/**
 * @template {Key} T
 * @param {T[]} items
 */
function byKey(items) {
  return new Map(items.map((item) => [pathOf(item), item]));
}
