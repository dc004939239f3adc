/** @import { Page } from "./types.js" */
import { Book } from "./book.js";
import { h, patch } from "./dom.js";
import { overviewPage } from "./overview.js";
import { qualityPage } from "./quality.js";
import { territoryPage } from "./territory.js";

/** A burst of updates, as when every territory is refitted, is drawn this often and no more. */
const DRAW_MILLISECONDS = 250;

const banner = /** @type {HTMLElement} */ (document.getElementById("banner"));
const main = /** @type {HTMLElement} */ (document.getElementById("page"));
const book = new Book(drawSoon);
const overview = overviewPage(book, draw);

let page = route();
let drawPending = false;

/** @returns {Page} */
function route() {
  const query = new URLSearchParams(location.hash.slice(1));
  const coverage = query.get("coverage");
  const territory = query.get("territory");
  if (coverage !== null && territory !== null) {
    return territoryPage({ coverage, territory }, book, draw);
  }
  return query.has("quality") ? qualityPage(book, draw) : overview;
}

function drawSoon() {
  if (!drawPending) {
    drawPending = true;
    setTimeout(() => {
      drawPending = false;
      draw();
    }, DRAW_MILLISECONDS);
  }
}

function draw() {
  const focused = document.activeElement?.id;
  document.title = [page.title, book.overview?.plan, "ratestream"].filter(Boolean).join(" · ");
  patch(banner, [drawBanner()]);
  patch(main, [book.overview ? page.draw() : h("p.empty", {}, book.failure ?? "Loading…")]);
  // A row that has moved in a live sort takes the focus with it.
  if (focused && document.activeElement?.id !== focused) {
    document.getElementById(focused)?.focus({ preventScroll: true });
  }
}

function drawBanner() {
  const counts = book.reconciliation;
  const toLookAt = (counts ? counts.held + counts.rejected : 0) + book.fits.size;
  const onQuality = location.hash === "#quality";
  const [tone, state] = !book.connected
    ? ["bad", "Connecting"]
    : book.isSilent()
      ? ["warn", "Processor silent"]
      : ["good", "Live"];
  return h(
    "div.bar",
    {},
    h("span.brand", {}, h("img", { src: "dashboard/icon.svg", alt: "", width: 24, height: 24 }), "ratestream"),
    h("span.plan", {}, book.overview?.plan),
    h(
      "nav",
      { "aria-label": "Pages" },
      h("a", { href: "#", "aria-current": !onQuality && "page" }, "Territories"),
      h(
        "a",
        { href: "#quality", "aria-current": onQuality && "page" },
        "Data quality",
        toLookAt > 0 && h("span.count", {}, toLookAt.toLocaleString("en")),
      ),
    ),
    h(`span.live.${tone}`, { role: "status", id: "connection" }, state),
  );
}

addEventListener("hashchange", () => {
  page.close?.();
  page = route();
  main.replaceChildren();
  draw();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
});
setInterval(drawSoon, 2000);
draw();
void book.follow();
