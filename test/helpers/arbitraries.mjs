import fc from "fast-check";

/** Seeded, so that a failure repeats. PROPERTY_SEED and PROPERTY_RUNS search further. */
export function holds(arbitraries, predicate, runs = 300) {
  const { PROPERTY_SEED = 1, PROPERTY_RUNS = runs } = process.env;
  fc.assert(fc.property(...arbitraries, predicate), { seed: Number(PROPERTY_SEED), numRuns: Number(PROPERTY_RUNS) });
}

const AWKWARD = [
  "",
  "__proto__",
  "constructor",
  "a.b",
  "...",
  "${x}",
  "$${x}",
  "<any>",
  "<name>",
  '"""',
  "```",
  "\\",
  "\n",
  "'",
];

export const text = fc.oneof(
  fc.constantFrom(...AWKWARD, "Wildcard(String)", "\u2028", "\ud800", "\0"),
  fc.string({ unit: fc.constantFrom(...AWKWARD, "$", "{", '"', "`", " ", "|"), maxLength: 4 }),
  fc.string({ maxLength: 6 }),
  fc.string({ unit: "binary", maxLength: 4 }),
);

export const key = fc.oneof(fc.constantFrom("a", "b", "c", "id"), text);

const number = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ noNaN: true, noDefaultInfinity: true }));

export const scalar = fc.oneof(
  fc.constantFrom(null, true, false),
  number.map((value) => value + 0),
  text,
);

export function treeOf(leaf, keys = key) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      leaf,
      fc.array(tie("value"), { maxLength: 4 }),
      fc.array(fc.tuple(keys, tie("value")), { maxLength: 4 }).map(Object.fromEntries),
    ),
  })).value;
}

export const value = treeOf(scalar);

/** JSON is a template once each ${ is marked as plain text. */
export const asTemplate = (data) => JSON.stringify(data).replaceAll("${", () => "\\u0024{");

/** The text with a few pieces inserted, removed or repeated. */
export function mutated(original, pieces) {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(4),
    fc.oneof(fc.constantFrom("", ...pieces), fc.string({ unit: "binary", maxLength: 2 })),
  );
  return fc.tuple(original, fc.array(edit, { minLength: 1, maxLength: 4 })).map(([start, edits]) =>
    edits.reduce((current, [place, removed, inserted]) => {
      const at = place % (current.length + 1);
      return current.slice(0, at) + inserted + current.slice(at + removed);
    }, start),
  );
}
