// Finds the cards that a search is about. It reads the page itself, so the book holds each word once.

/** Headers and raw bodies are left out, or "json" would find everything. */
const SEARCHED = "h3, h4:has(.badge), .links, .tags, .prose, .step, .data td, li > pre, .failure";
const USES = { returned: "returns", sent: "is sent", never: "never returns" };

/** Capitals, accents and the marks between the words of a name do not count. */
const fold = (text) =>
  text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f_-]/g, "");

/** Each word of a search, as the texts that count as finding it. A plural's ending is cut off. */
export function termsOf(search) {
  return (search.match(/\S+/g) ?? []).flatMap((word) => {
    const stem = word.length > 3 ? word.replace(/(?<=\w{3})(?:ies|y)$|(?<=s|x|ch|sh)es$|(?<!s)s$/i, "") : word;
    const forms = [...new Set([fold(stem), fold(stem.replace(/(?<=.)[_-](?=.)/g, " "))])].filter(Boolean);
    return forms.length > 0 ? [forms] : [];
  });
}

const has = (text, term) => term.some((form) => text.includes(form));

function rowsIn(card) {
  return Array.from(card.querySelectorAll(".fields > tbody > tr"), (row) => {
    const [heading, , holds] = row.cells;
    return {
      name: heading.textContent,
      foldedName: fold(heading.textContent),
      text: fold(`${heading.textContent}\n${holds.textContent}\n${row.cells[3]?.textContent ?? ""}`),
      use: row.hasAttribute("data-never") ? "never" : (row.parentNode.parentNode.dataset.use ?? "returned"),
      shapes: holds.firstElementChild
        ? Array.from(holds.querySelectorAll("a"), (link) => link.getAttribute("href").slice(1))
        : [],
    };
  });
}

export class SearchIndex {
  constructor(cards) {
    this.entries = cards.map((card) => ({ card }));
    this.unread = 0;
    /** By the id of a shape, the shapes that hold it. */
    this.holders = new Map();
    this.shapes = [];
  }

  /** Reads cards for as long as `mayGoOn` allows, and tells whether all are read. */
  read(mayGoOn = () => true) {
    while (this.unread < this.entries.length && mayGoOn()) {
      const entry = this.entries[this.unread++];
      const { card } = entry;
      const feature = card.matches(".scenario") ? card.parentNode.firstChild.textContent : "";
      const parts = Array.from(card.querySelectorAll(SEARCHED), (part) => part.textContent);
      entry.title = card.querySelector("h3").textContent;
      entry.rows = rowsIn(card);
      entry.shapes = [...new Set(entry.rows.flatMap(({ shapes }) => shapes))];
      entry.text = [
        fold([feature, card.dataset.endpoints ?? "", ...parts].join("\n")),
        ...entry.rows.map(({ text }) => text),
      ].join("\n");
      if (!card.matches(".shape")) continue;
      this.shapes.push(entry);
      for (const id of entry.shapes) this.holders.set(id, [...(this.holders.get(id) ?? []), card.id]);
    }
    return this.unread === this.entries.length;
  }

  /** By the id of each shape that has such a row at any depth, the nearest row and the shape that it is in. */
  shapesWith(fits) {
    const found = new Map();
    for (const shape of this.shapes) {
      const row = shape.rows.find(fits);
      if (row) found.set(shape.card.id, { row, within: shape.title });
    }
    for (const [id, hit] of found)
      for (const holder of this.holders.get(id) ?? []) if (!found.has(holder)) found.set(holder, hit);
    return found;
  }

  /** The cards that have every term. A shape must have them in its own table. */
  find(terms) {
    this.read();
    const inShapes = terms.map((term) => this.shapesWith(({ text }) => has(text, term)));
    return this.entries.filter(({ card, text, shapes }) =>
      terms.every(
        (term, at) => has(text, term) || (!card.matches(".shape") && shapes.some((id) => inShapes[at].has(id))),
      ),
    );
  }

  /** Gives a function that tells what an endpoint does with the field that the terms name. */
  usesOf(terms) {
    const known = new Map();
    return ({ title, rows, shapes }) => {
      const others = terms.filter((term) => !has(fold(title), term));
      const wanted = others.length > 0 ? others : terms;
      return Object.entries(USES).flatMap(([use, verb]) => {
        // A field of that name says more than one whose description has the word.
        for (const part of ["foldedName", "text"]) {
          const fits = (row) => row.use === use && wanted.every((term) => has(row[part], term));
          const key = [use, part, wanted].join();
          if (!known.has(key)) known.set(key, this.shapesWith(fits));
          const own = rows.find(fits);
          const hit = own ? { row: own } : shapes.map((id) => known.get(key).get(id)).find(Boolean);
          if (hit) return { verb, name: hit.row.name, within: hit.within };
        }
        return [];
      });
    };
  }
}
