import { toDecimal } from "../../../json/decimal";
import { compareNumbers, ExactNumber, isNumber } from "../../../json/number";
import { toPlain } from "../../../json/value";
import { messageOf } from "../../../text/words";
import type { NodeOf } from "../../bind/tree";
import { failAt } from "../../syntax/error";
import type { Matcher } from "../matcher";

export function literalMatcher(node: NodeOf<"literal">): Matcher {
  const expected = node.value;
  if (!isNumber(expected)) return { node, accepts: (value) => value === expected };
  return { node, accepts: (value) => value === expected || (isNumber(value) && compareNumbers(value, expected) === 0) };
}

export function nearMatcher(node: NodeOf<"near">): Matcher {
  const [target, tolerance] = [toDecimal(node.target), toDecimal(node.tolerance)];
  const low = new ExactNumber(target.minus(tolerance).toString());
  const high = new ExactNumber(target.plus(tolerance).toString());
  return {
    node,
    accepts: (value) => isNumber(value) && compareNumbers(low, value) <= 0 && compareNumbers(value, high) <= 0,
  };
}

/** A test that throws or gives no clear answer is an error, because `Not` would turn a guess into a pass. */
export function customMatcher(node: NodeOf<"custom">): Matcher {
  const fail = (problem: string): never => {
    const solution = "Its test must return true or false, at once, for a value of any type.";
    return failAt(node.at, `the wildcard ${node.name} ${problem}`, solution);
  };
  return {
    node,
    accepts(value) {
      let verdict: unknown;
      try {
        verdict = node.wildcard.test(toPlain(value));
      } catch (error) {
        fail(`threw an error: ${messageOf(error)}`);
      }
      return typeof verdict === "boolean" ? verdict : fail("did not return a boolean");
    },
  };
}
