// Parsing and matching a large body, against JSON.parse alone.
import assert from "node:assert/strict";
import Ajv from "ajv";
import { expect } from "chai";
import { match, parseJson } from "cucumber-contracts";
import deepDiff from "deep-diff";
import { inTurns, printTable, timed } from "./measure.mjs";

const record = (index) => ({
  id: index,
  name: `Customer number ${index}`,
  email: `customer${index}@example.com`,
  active: index % 3 > 0,
  balance: ((index * 37) % 100_000) / 100,
  tags: ["retail", `region-${index % 7}`],
  address: { street: `${index} High Street`, city: "Springfield", zip: String(10_000 + index) },
});

const TEMPLATE = `Each({
  id: Wildcard(Integer), name: Wildcard(String), email: Wildcard(String), active: Wildcard(Boolean),
  balance: Wildcard(Number), tags: Each(Wildcard(String)),
  address: { street: Wildcard(String), city: Wildcard(String), zip: Wildcard(String) },
})`;

const closed = (properties) => ({
  type: "object",
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
const [string, list] = [{ type: "string" }, (items) => ({ type: "array", minItems: 1, items })];
const validate = new Ajv().compile(
  list(
    closed({
      id: { type: "integer" },
      name: string,
      email: string,
      active: { type: "boolean" },
      balance: { type: "number" },
      tags: list(string),
      address: closed({ street: string, city: string, zip: string }),
    }),
  ),
);

// Through bytes, as from a socket, so that the string is flat.
const asBody = (text) => Buffer.from(text).toString();
const records = Array.from({ length: 38_000 }, (_, index) => record(index));
const body = asBody(JSON.stringify(records));
const longIds = asBody(body.replace(/"id":(\d+)/g, (_, id) => `"id":72057594037${id.padStart(8, "0")}`));
const onlyIds = asBody(`[${Array.from({ length: 400_000 }, (_, id) => 7205759403792793601n + BigInt(id))}]`);

const point = (index) => ({
  id: index,
  name: `Place ${index}`,
  rating: (index % 50) / 10,
  position: { lat: ((index * 37) % 90_000) / 1000, lng: ((index * 91) % 180_000) / 1000 },
  open: index % 2 === 0,
});
const points = asBody(JSON.stringify(Array.from({ length: 70_000 }, (_, index) => point(index))));
const POINTS = `Each({
  id: Wildcard(Integer), name: Wildcard(String), rating: Wildcard(Number),
  position: { lat: Wildcard(Number), lng: Wildcard(Number) }, open: Wildcard(Boolean),
})`;
const longFractions = asBody(points.replace(/"lat":([\d.]+)/g, (_, lat) => `"lat":${lat / 7}`));

async function compare(title, text, template, others = {}) {
  const contenders = {
    "`JSON.parse` alone": () => JSON.parse(text),
    "`parseJson` and `match`": () => assert(match(template, parseJson(text)).ok),
    ...others,
  };
  const results = await inTurns(
    Object.fromEntries(Object.entries(contenders).map(([name, run]) => [name, () => timed(run)])),
    15,
  );
  const floor = Object.values(results)[0].ms;
  const rows = Object.entries(results).map(([name, { ms }]) => [name, ms, ms / floor]);
  printTable(`${title}, ${(text.length / 1e6).toFixed(1)} MB`, ["", "ms", "ratio"], rows);
}

await compare("A list of records", body, TEMPLATE, {
  "`JSON.parse` and Ajv": () => assert(validate(JSON.parse(body))),
  "`JSON.parse` and deep-diff": () => assert(!deepDiff.diff(records, JSON.parse(body))),
  "`JSON.parse` and chai's deep equal": () => expect(JSON.parse(body)).to.eql(records),
});
await compare("The same with a 19-digit id in each", longIds, TEMPLATE);
await compare("Nothing but 19-digit ids", onlyIds, "Each(Wildcard(Integer))");
await compare("70,000 small records with nested objects and fractions", points, POINTS);
await compare("The same with a fraction of 16 or 17 digits in each", longFractions, POINTS);
