// Where the reader is. A place is a card and its distance from the top of the screen, since the cards that are
// out of sight have only guessed heights, and so a scroll position means something else after a reload.

const STEADY_FRAMES = 10;
let movement;

/** The reader's own scrolling wins over ours. */
for (const type of ["wheel", "touchstart", "keydown", "pointerdown"])
  addEventListener(type, () => cancelAnimationFrame(movement), { passive: true });

/** Keeps an element at this distance from the top until the cards around it have got their real heights. */
export function bringTo(element, top) {
  let steady = 0;
  const adjust = () => {
    const before = scrollY;
    scrollBy(0, element.getBoundingClientRect().top - top);
    steady = Math.abs(scrollY - before) < 1 ? steady + 1 : 0;
    if (steady < STEADY_FRAMES) movement = requestAnimationFrame(adjust);
  };
  cancelAnimationFrame(movement);
  adjust();
}

const FOCUSABLE = "a, summary, input";

/** `sections` have ids, and are in the order of the page. */
export function currentPlace(sections) {
  const shown = sections.filter((each) => each.offsetParent);
  const anchor = shown.find((each) => each.getBoundingClientRect().bottom > innerHeight / 4) ?? shown.at(-1);
  const { activeElement } = document;
  const holder = activeElement.closest("[id], body");
  return {
    anchor: anchor?.id,
    top: anchor?.getBoundingClientRect().top,
    focus: [holder.id, [...holder.querySelectorAll(FOCUSABLE)].indexOf(activeElement)],
  };
}

export function restorePlace({ anchor, top, focus: [id, index] }) {
  const holder = document.getElementById(id) ?? document.body;
  (holder.querySelectorAll(FOCUSABLE)[index] ?? holder).focus({ preventScroll: true });
  const element = document.getElementById(anchor);
  if (element) bringTo(element, top);
}

/** The element whose id shares most pairs of letters with this one. */
export function nearestTo(id, elements) {
  const pairsOf = (text) => new Set(Array.from(text, (_, at) => text.slice(at, at + 2)));
  const wanted = pairsOf(id);
  const scoreOf = (element) => {
    const pairs = pairsOf(element.id);
    return [...pairs].filter((pair) => wanted.has(pair)).length / (pairs.size + wanted.size);
  };
  return elements.map((element) => [scoreOf(element), element]).sort(([left], [right]) => right - left)[0]?.[1];
}
