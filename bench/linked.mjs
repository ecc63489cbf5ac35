// N schemas that each refer to three others, as in any large description, and an operation for each.
import { costsOf } from "./description.mjs";
import { printTable } from "./measure.mjs";

const SIZES = process.env.SIZES?.split(",").map(Number) ?? [50, 500, 2000];

function description(size) {
  const numbers = Array.from({ length: size }, (_, number) => number);
  const reference = (number) => ({ $ref: `#/components/schemas/T${number}` });
  const schemaOf = (number) => {
    const links = [1, 7, 13].map((step) => [
      `r${step}`,
      { anyOf: [{ type: "string" }, reference((number * 3 + step) % size)] },
    ]);
    return { type: "object", required: ["id"], properties: { id: { type: "string" }, ...Object.fromEntries(links) } };
  };
  const itemOf = (number) => ({
    get: { responses: { 200: { description: "", content: { "application/json": { schema: reference(number) } } } } },
  });
  return JSON.stringify({
    openapi: "3.0.3",
    info: { title: "T", version: "1" },
    paths: Object.fromEntries(numbers.map((number) => [`/t${number}`, itemOf(number)])),
    components: { schemas: Object.fromEntries(numbers.map((number) => [`T${number}`, schemaOf(number)])) },
  });
}

const SHAPE = "features/shapes/T1.json5";
const change = (project) =>
  project.write({ [SHAPE]: project.read(SHAPE).replace("id: Wildcard(String)", "id: Wildcard(Integer)") });
const all = [];
for (const size of SIZES) all.push(await costsOf(description(size), { change, feature: "features/t.feature" }));

const [small, middle] = all;
printTable(
  "Shapes that refer to each other, in CPU seconds and a heap of 400 MB",
  [
    "",
    ...SIZES.map((size) => `N = ${size}`),
    `${SIZES[1]} to ${SIZES[0]}`,
    `${SIZES[0]} to check`,
    `peak MB at ${SIZES.at(-1)}`,
  ],
  Object.keys(small).map((name) => [
    name,
    ...all.map((costs) => costs[name]?.seconds ?? "out of memory"),
    middle[name]?.seconds / small[name].seconds,
    small[name].seconds / small.check?.seconds,
    all.at(-1)[name]?.megabytes ?? "",
  ]),
);
