/** @import { Key } from "./types.js" */

/**
 * Asks the API. A refusal becomes an error with the server's explanation.
 *
 * @param {string} path
 * @param {object} [body] makes it a POST
 * @returns {Promise<any>}
 */
export async function ask(path, body) {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`v1/${path}`, post).catch(() => {
    throw new Error("The service cannot be reached.");
  });
  const answer = await response.json().catch(() => null);
  if (!response.ok) {
    throw new Error(answer?.detail ?? `The service answered ${response.status}.`);
  }
  return answer;
}

/** @param {Key} key */
export function pathOf(key) {
  return `${encodeURIComponent(key.coverage)}/${encodeURIComponent(key.territory)}`;
}

/** @param {unknown} failure */
export function messageOf(failure) {
  return failure instanceof Error ? failure.message : String(failure);
}

const RETRY_MILLISECONDS = 3000;

/**
 * Something fetched that is fetched again when its stamp changes, one request at a time.
 *
 * @template T
 */
export class Fetched {
  /** @type {?T} */
  value = null;
  /** @type {?string} */
  failure = null;
  /** @type {unknown} */
  #stamp = Symbol("nothing yet");
  #busy = false;
  #retryAt = Infinity;
  #load;
  #redraw;

  /**
   * @param {() => Promise<T>} load
   * @param {() => void} redraw
   */
  constructor(load, redraw) {
    this.#load = load;
    this.#redraw = redraw;
  }

  /**
   * The value at hand, which a newer one may soon replace.
   *
   * @param {unknown} stamp
   */
  at(stamp) {
    if (!this.#busy && (stamp !== this.#stamp || Date.now() >= this.#retryAt)) {
      this.#stamp = stamp;
      void this.#fetch();
    }
    return this.value;
  }

  async #fetch() {
    this.#busy = true;
    try {
      this.value = await this.#load();
      this.failure = null;
      this.#retryAt = Infinity;
    } catch (failure) {
      this.failure = messageOf(failure);
      this.#retryAt = Date.now() + RETRY_MILLISECONDS;
    }
    this.#busy = false;
    this.#redraw();
  }
}
