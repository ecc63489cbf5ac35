// Alters real bodies one place at a time, and counts the alterations that their contracts reject.
import { match, parseJson } from "cucumber-contracts";
import { isNumber } from "../../dist/json/number.js";
import { valueAt } from "../../dist/json/path.js";
import { fingerprint, isObject, isScalar } from "../../dist/json/value.js";

const MOST_PLACES = 150;

function placesIn(value, path = []) {
  const entries = isScalar(value) ? [] : Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return [path, ...entries.flatMap(([key, item]) => placesIn(item, [...path, key]))];
}

function altered(value, [first, ...rest], alter) {
  if (first === undefined) return alter(value);
  const item = altered(value[first], rest, alter);
  if (Array.isArray(value)) return value.with(first, item);
  return Object.fromEntries(Object.entries({ ...value, [first]: item }).filter(([, each]) => each !== undefined));
}

const other = (value) =>
  isNumber(value) ? Number(`${value}`) * 2 + 7 : typeof value === "string" ? `x${value}` : !value;

/** `runs` holds what one step saw in each run. The last has the final contract. Each result is true if it was rejected. */
export function alterations(runs) {
  const bodies = runs.map(({ body }) => parseJson(body));
  const [body, { template, variables }] = [bodies.at(-1), runs.at(-1)];
  const holds = (value) => match(template, value, { variables: parseJson(variables) }).ok;
  if (!holds(body)) return undefined;
  const every = placesIn(body);
  const places = every.filter((_, index) => index % Math.ceil(every.length / MOST_PLACES) === 0);
  const tries = (isChosen, alter) =>
    places.filter((path) => isChosen(valueAt(body, path), path)).map((path) => !holds(altered(body, path, alter)));
  const neverVaries = (value, path) =>
    value !== null &&
    isScalar(value) &&
    bodies.every((each) => fingerprint(valueAt(each, path) ?? null) === fingerprint(value));
  return {
    values: tries(neverVaries, other),
    added: tries(isObject, (object) => ({ ...object, surprise: true })),
    removed: tries(
      (_, path) => typeof path.at(-1) === "string",
      () => undefined,
    ),
    retyped: tries(isScalar, (value) => (typeof value === "string" ? 7 : `${value}`)),
  };
}
