// Marks the words that a search found. Only what comes near the screen is marked, which keeps a large book quick.

const marked = new Set();
let pattern;

const observer = new IntersectionObserver(
  (changes) => {
    for (const { target, isIntersecting } of changes)
      if (isIntersecting && pattern && !marked.has(target)) mark(target);
  },
  { rootMargin: "100%" },
);

function mark(element) {
  marked.add(element);
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts) {
    const pieces = text.data.split(pattern);
    if (pieces.length > 1)
      text.replaceWith(
        ...pieces.map((textContent, at) =>
          at % 2 ? Object.assign(document.createElement("mark"), { textContent }) : textContent,
        ),
      );
  }
}

export function markTerms(terms, elements) {
  observer.disconnect();
  for (const element of marked) {
    for (const each of element.querySelectorAll("mark")) each.replaceWith(each.textContent);
    element.normalize();
  }
  marked.clear();
  const sources = terms
    .flat()
    .map((form) => Array.from(form, (letter) => letter.replace(/[\\^$.*+?()[\]{}|]/, "\\$&")).join("[_-]?"));
  pattern = sources.length > 0 ? new RegExp(`(${sources.join("|")})`, "i") : undefined;
  if (pattern) for (const element of elements) observer.observe(element);
}
