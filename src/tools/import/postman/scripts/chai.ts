import { isObject, isScalar } from "../../../../json/value";
import type { Data } from "../../common/data";
import { untranslatable } from "../../common/pending";
import { both, bounded, claimsOf, condition, equal, not } from "./claims";
import { ofResponse } from "./response";
import { type Claim, data, dataOf, memberOf, pathOf, patternOf, unknown, type Value, wordOf } from "./values";

/** One word of a chain. It has `args` if it is called. */
export interface Link {
  word: string;
  args?: Value[];
}

interface Chain {
  subject: Value;
  flags: Set<string>;
}

const FILLER = /^(?:to|be|been|is|that|which|and|has|have|with|at|of|same|but|does|still|also|an?|all|own)$/;
const FLAGS = /^(?:not|deep|nested|include|length)$/;
const SYNONYMS = new Map(
  Object.entries({
    a: "an",
    equal: "equals eq",
    eql: "eqls",
    include: "includes contain contains",
    length: "lengthOf",
    above: "gt greaterThan",
    least: "gte greaterThanOrEqual",
    below: "lt lessThan",
    most: "lte lessThanOrEqual",
    match: "matches",
    property: "ownProperty haveOwnProperty",
    keys: "key",
    exist: "exists",
  }).flatMap(([word, others]) => others.split(" ").map((other) => [other, word])),
);
const CONSTANTS = new Map<string, Data | undefined>(
  Object.entries({ true: true, false: false, null: null, undefined }),
);

const listIn = (value: Value | undefined): Data[] =>
  [dataOf(value)].flatMap((list) => (Array.isArray(list) ? list : unknown("this list")));

function ofProperty({ subject }: Chain, word: string): Value {
  if (CONSTANTS.has(word)) return equal(subject, data(CONSTANTS.get(word)), "strict");
  if (word === "ok") return both(subject);
  return word === "exist" || word === "empty"
    ? condition(subject, { is: word === "exist" ? "present" : word })
    : unknown(`the assertion ${word}`);
}

function ofMethod(chain: Chain, word: string, args: Value[]): Value {
  const [{ subject, flags }, [first = unknown(`${word}()`), second]] = [chain, args];
  const how = flags.has("deep") ? "deep" : "strict";
  const measured = flags.has("length") ? memberOf(subject, "length") : subject;
  // Without `deep`, chai compares objects by identity.
  const comparable = (values: Data[]): Data[] =>
    how === "deep" || values.every(isScalar) ? values : unknown("objects compared by identity");
  if (flags.has("nested") && word !== "property") unknown(`nested.${word}`);
  switch (word) {
    case "equal":
    case "eql":
      return equal(subject, first, word === "eql" ? "deep" : how);
    case "a":
      return wordOf(first) === "undefined"
        ? ofProperty(chain, "undefined")
        : condition(subject, {
            is: "type",
            type: wordOf(first)
              .toLowerCase()
              .replace(/^integer$/, ""),
          });
    case "oneOf":
      return flags.has("include")
        ? unknown("include.oneOf")
        : condition(subject, { is: "oneOf", choices: comparable(listIn(first)) });
    case "above":
    case "least":
    case "below":
    case "most":
      return bounded(measured, word, first);
    case "within":
      return both(bounded(measured, "least", first), bounded(measured, "most", second));
    case "length":
      return equal(memberOf(subject, "length"), first, "strict");
    case "match":
      return condition(subject, { is: "matching", pattern: patternOf(first) });
    case "string":
      return both(
        condition(subject, { is: "type", type: "string" }),
        condition(subject, { is: "including", part: dataOf(first) }),
      );
    case "include": {
      if (subject.kind === "data") return condition(first, { is: "oneOf", choices: comparable(listIn(subject)) });
      const part = dataOf(first);
      comparable(isObject(part) ? Object.values(part) : [part]);
      return condition(subject, { is: "including", part });
    }
    case "members":
      return condition(subject, { is: "members", members: comparable(listIn(first)), isOpen: flags.has("include") });
    case "keys": {
      const keys = args.flatMap(dataOf).map((key) => wordOf(data(key)));
      return flags.has("include")
        ? both(...keys.map((key) => condition(memberOf(subject, key), { is: "defined" })))
        : condition(subject, { is: "keys", keys });
    }
    case "property":
      chain.subject = (flags.has("nested") ? pathOf(wordOf(first)) : [wordOf(first)]).reduce(memberOf, subject);
      return second ? equal(chain.subject, second, how) : condition(chain.subject, { is: "defined" });
    default:
      return unknown(`the assertion ${word}`);
  }
}

/** What follows `pm.expect(subject)` or `pm.response`. As in chai, a flag such as `not` holds to the end. */
export function claimsOfChain(subject: Value, links: Link[], parsedBody: () => Value): Claim[] {
  const chain: Chain = { subject, flags: new Set() };
  const claims = links.map(({ word: written, args }) => {
    const word = SYNONYMS.get(written) ?? written;
    if (!args && FLAGS.test(word)) chain.flags.add(word);
    if (!args && (FLAGS.test(word) || FILLER.test(word))) return undefined;
    const isResponse = chain.subject.kind === "global" && chain.subject.name === "pm.response" && word !== "property";
    const said = isResponse
      ? ofResponse(word, args, parsedBody)
      : args
        ? ofMethod(chain, word, args)
        : ofProperty(chain, word);
    return claimsOf(chain.flags.has("not") ? not(said) : said);
  });
  return claims.at(-1) ? claims.flatMap((each) => each ?? []) : untranslatable("this ends before it asserts anything");
}
