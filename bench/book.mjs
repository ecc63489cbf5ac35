// The size of a book of 1,000 scenarios, and how quickly a browser shows and filters it.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { CHROMIUM, launchChromium } from "../test/helpers/chromium.mjs";
import { inTurns, printTable } from "./measure.mjs";
import { startApi, WRITING_THE_BOOK, workload } from "./workload/index.mjs";

const api = await startApi();
const writing = (size) => workload("contracts", size, api, WRITING_THE_BOOK);
const [small, large] = [writing(10), writing(1000)];
await small.measure();
const { plain, withBook } = await inTurns(
  { plain: workload("contracts", 1000, api).measure, withBook: large.measure },
  5,
);
api.stop();

const book = large.project.read("book.html", null);
printTable(
  "Writing a book of 1,000 scenarios",
  ["MB", "MB gzipped", "seconds for the run", "to a run without it"],
  [[book.length / 1e6, gzipSync(book).length / 1e6, withBook.seconds, withBook.seconds / plain.seconds]],
);

/** Runs in the page. Each time ends when the next frame has been drawn. */
async function timesInPage() {
  const drawn = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  await drawn();
  const open = performance.now();
  const search = async (words) => {
    const [input, started] = [document.querySelector("[type=search]"), performance.now()];
    input.value = words;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await drawn();
    return performance.now() - started;
  };
  // A reader needs longer than this to begin typing.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const first = await search("comments/7");
  const shown = document.querySelectorAll(".scenario:not([hidden])").length;
  while (performance.getEntriesByName("first-contentful-paint").length === 0) await drawn();
  const [{ startTime: paint }] = performance.getEntriesByName("first-contentful-paint");
  return {
    paint,
    open,
    first,
    next: await search("comments/77"),
    all: await search("id"),
    clear: await search(""),
    shown,
  };
}

if (CHROMIUM) {
  const browser = await launchChromium();
  const read =
    ({ project }) =>
    async () => {
      const page = await browser.newPage();
      await page.goto(pathToFileURL(project.path("book.html")).href);
      const times = await page.evaluate(timesInPage);
      await page.close();
      return times;
    };
  const { ten, thousand } = await inTurns({ ten: read(small), thousand: read(large) }, 7);
  await browser.close();
  assert.deepEqual([ten.shown, thousand.shown], [1, 111]);
  const actions = {
    paint: "Show the summary",
    open: "Load it all",
    first: "First search",
    next: "Next letter",
    all: "A search that finds every promise",
    clear: "Clear the search",
  };
  printTable(
    "Reading it in Chromium",
    ["", "10 scenarios (ms)", "1,000 scenarios (ms)", "ratio"],
    Object.entries(actions).map(([key, name]) => [name, ten[key], thousand[key], thousand[key] / ten[key]]),
  );
} else console.log("\nChromium was not found, so the book was not opened.");
