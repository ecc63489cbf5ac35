import { isObject, isScalar } from "../../../../json/value";
import { condition, equal } from "./claims";
import { dataOf, memberOf, pathOf, unknown, type Value, wordOf } from "./values";

const STATUSES = new Map(
  Object.entries({
    info: [100, 199],
    success: [200, 299],
    redirection: [300, 399],
    clientError: [400, 499],
    serverError: [500, 599],
    error: [400, 599],
    ok: [200],
    accepted: [202],
    badRequest: [400],
    unauthorized: [401],
    unauthorised: [401],
    forbidden: [403],
    notFound: [404],
    rateLimited: [429],
  }),
);

/** What Postman adds to chai for a response. */
export function ofResponse(word: string, args: Value[] | undefined, parsedBody: () => Value): Value {
  const [first, second] = args ?? [];
  const [least, most = least] = (!args && STATUSES.get(word)) || [];
  if (least && most)
    return condition(
      { kind: "status" },
      { is: "oneOf", choices: Array.from({ length: most - least + 1 }, (_, index) => least + index) },
    );
  const valueOr = (subject: Value, value?: Value): Value =>
    value ? equal(subject, value, "deep") : condition(subject, { is: "defined" });
  switch (args ? `${word}()` : word) {
    case "status()":
      return equal({ kind: typeof dataOf(first) === "number" ? "status" : "reason" }, first as Value, "strict");
    case "header()":
      return valueOr({ kind: "header", name: wordOf(first) }, second);
    case "json":
      return valueOr(parsedBody());
    case "jsonBody()":
      if (!first || isObject(dataOf(first))) return valueOr(parsedBody(), first);
      return valueOr(pathOf(wordOf(first)).reduce(memberOf, parsedBody()), second);
    case "withBody":
    case "body()":
      if (!first) return condition({ kind: "text" }, { is: "empty" }, true);
      if (first.kind === "pattern") return condition({ kind: "text" }, { is: "matching", pattern: first.source });
      return valueOr(isScalar(dataOf(first)) ? { kind: "text" } : parsedBody(), first);
    default:
      return unknown(`the assertion ${word}`);
  }
}
