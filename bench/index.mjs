// npm run bench [NAMES…]
import { printMachine } from "./measure.mjs";

const NAMES = [
  "match",
  "scaling",
  "run",
  "growth",
  "parallel",
  "secrets",
  "commands",
  "linked",
  "github",
  "book",
  "editor",
  "mock",
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : NAMES;
const unknown = chosen.find((name) => !NAMES.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". They are: ${NAMES.join(", ")}`);

printMachine();
for (const name of chosen) await import(`./${name}.mjs`);
