// The address holds the view: #PLACE&search=WORDS&failures. Every change of the view goes through it.
import { markTerms } from "./marks.mjs";
import { bringTo, currentPlace, nearestTo, restorePlace } from "./place.mjs";
import { SearchIndex, termsOf } from "./search.mjs";

const MOST_ENDPOINTS_NAMED = 200;
const tools = document.querySelector("search");
const [searchBox, failuresBox] = tools.querySelectorAll("input");
const results = document.getElementById("_results");
const cards = [...document.querySelectorAll("article.card")];
const parts = [...document.querySelectorAll(".part")];
const sections = [document.getElementById("top"), results, ...document.querySelectorAll("article.card, #coverage")];
const index = new SearchIndex(cards);

function create(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}
const titleOf = (card) => card.querySelector("h2, h3").textContent;
const linkTo = (card) => create("a", { href: `#${card.id}` }, titleOf(card));
const count = (amount, noun) => `${amount} ${noun}${amount === 1 ? "" : "s"}`;

function viewInAddress() {
  const [, place, rest] = /^#?([^&]*)(.*)/s.exec(location.hash);
  const options = new URLSearchParams(`place=${place}${rest}`);
  return { place: options.get("place"), search: options.get("search") ?? "", failures: options.has("failures") };
}

function addressOf({ place = "", search, failures }) {
  return `#${place}${search ? `&search=${encodeURIComponent(search)}` : ""}${failures ? "&failures" : ""}`;
}

function filter({ search = "", failures = false }) {
  const terms = termsOf(search);
  const isFiltered = terms.length > 0 || failures;
  const found = (terms.length > 0 ? index.find(terms) : index.entries).filter(
    ({ card }) => !failures || card.matches(".broken, .unfinished, .unrecorded"),
  );
  const shown = new Set(found.map(({ card }) => card));
  for (const card of cards) if (card.hidden === shown.has(card)) card.hidden = !card.hidden;
  const filled = new Set(Array.from(shown, (card) => card.parentNode));
  for (const part of parts) part.hidden = isFiltered && !filled.has(part);
  if (searchBox.value !== search) searchBox.value = search;
  failuresBox.checked = failures;

  const [endpoints, promises, shapes] = [".endpoint", ".scenario", ".shape"].map((kind) =>
    found.filter(({ card }) => card.matches(kind)),
  );
  const totals = `${count(endpoints.length, "endpoint")}, ${count(promises.length, "promise")}, ${count(shapes.length, "shape")}`;
  tools.querySelector("output").value = !isFiltered ? "" : found.length > 0 ? totals : "Nothing found";
  const nothing =
    terms.length > 0
      ? `Nothing ${failures ? "that fails" : "in this book"} matches “${search.trim()}”.`
      : "No promise fails.";
  if (isFiltered && found.length === 0) report(create("p", {}, nothing));
  else if (terms.length > 0 && endpoints.length + shapes.length > 0) report(...resultLists(endpoints, shapes, terms));
  else report();
  markTerms(terms, [results, ...shown]);
}

function resultLists(endpoints, shapes, terms) {
  const usesOf = index.usesOf(terms);
  const endpointItem = (entry) => {
    const uses = usesOf(entry).map(({ verb, name, within }) =>
      create("span", { className: "use" }, ` ${verb} `, create("code", {}, name), within ? ` (in ${within})` : ""),
    );
    return create("li", {}, linkTo(entry.card), ...uses);
  };
  const list = (noun, entries, itemOf) => {
    const items = entries.slice(0, MOST_ENDPOINTS_NAMED).map(itemOf);
    if (entries.length > items.length) items.push(create("li", {}, `and ${entries.length - items.length} more, below`));
    return entries.length > 0 ? [create("h2", {}, count(entries.length, noun)), create("ul", {}, ...items)] : [];
  };
  return [
    ...list("endpoint", endpoints, endpointItem),
    ...list("shape", shapes, ({ card }) => create("li", {}, linkTo(card))),
  ];
}

function report(...children) {
  results.replaceChildren(...children);
  results.hidden = children.length === 0;
}

const belowTools = () => tools.offsetHeight + 12;

/** `saved` is where the reader was when they left this entry of the history. */
function show(saved) {
  const view = viewInAddress();
  const named = document.getElementById(view.place);
  const target = named?.closest(".card") ?? named;
  filter(view);
  // A link must lead somewhere, even to what the filter hides.
  if (target && !target.offsetParent) {
    history.replaceState(null, "", addressOf({ place: view.place }));
    filter({});
  }
  document.querySelector(".chosen")?.classList.remove("chosen");
  target?.classList.add("chosen");
  if (view.place && !target) {
    const nearest = nearestTo(view.place, [...cards, ...parts]);
    const advice = nearest ? [" The nearest name is: ", linkTo(nearest)] : [];
    report(create("p", { role: "alert" }, "This link leads to something that is no longer in the book.", ...advice));
  }
  if (saved) restorePlace(saved);
  else if (target) {
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    bringTo(target, belowTools());
  } else if (view.place || view.search || view.failures) bringTo(document.querySelector("main"), belowTools());
}

let saving;
function savePlace() {
  clearTimeout(saving);
  history.replaceState(currentPlace(sections), "");
}

function go(view, replaces) {
  if (!replaces) savePlace();
  history[replaces ? "replaceState" : "pushState"](null, "", addressOf(view));
  show();
}

// Back leaves a search in one step, however many letters it has.
tools.addEventListener("input", ({ target }) => {
  const { search, place } = viewInAddress();
  go({ search: searchBox.value, failures: failuresBox.checked }, target === searchBox && search !== "" && place === "");
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  link.focus({ preventScroll: true });
  go({ ...viewInAddress(), place: link.getAttribute("href").slice(1) });
});

addEventListener("popstate", ({ state }) => {
  clearTimeout(saving);
  show(state);
});
addEventListener("scroll", () => {
  clearTimeout(saving);
  saving = setTimeout(savePlace, 150);
});

const narrow = matchMedia("screen and (max-width: 62rem)");
const foldContents = () => document.querySelector("nav details").toggleAttribute("open", !narrow.matches);
narrow.addEventListener("change", foldContents);

/** The cards are read a few at a time, so that the first search need not wait for it. */
function readAhead() {
  const end = performance.now() + 10;
  if (!index.read(() => performance.now() < end)) setTimeout(readAhead);
}

history.scrollRestoration = "manual";
tools.hidden = false;
foldContents();
show(history.state);
setTimeout(readAhead);
