import { isScalar } from "../../../../json/value";
import { reference, textIn } from "../../common/data";
import { mark, soleVariable } from "../../common/marked-text";
import { SCOPES, type Scope } from "../variables";
import { condition, having } from "./claims";
import type { Run } from "./run";
import { literally } from "./templates";
import { data, dataOf, numberOf, patternOf, unknown, type Value, wordOf } from "./values";

/** The scope and the verb of a call such as `pm.environment.get` or `postman.setGlobalVariable`. */
export function variableCall(name: string): { scope: Scope; verb: string; isOld: boolean } | undefined {
  const [, given, verb = ""] = /^pm\.(\w+)\.(\w+)$/.exec(name) ?? [];
  const scope = SCOPES.find((each) => each === given);
  if (scope) return { scope, verb, isOld: false };
  const [, old, place, all] = /^postman\.(get|set|clear)(Environment|Global)Variable(s?)$/.exec(name) ?? [];
  if (!old) return undefined;
  return {
    scope: place === "Global" ? "globals" : "environment",
    verb: old === "clear" && !all ? "unset" : old,
    isOld: true,
  };
}

function asNumber(value: Value): Value {
  const text = value.kind === "data" ? textIn(dataOf(value)) : unknown("this conversion");
  const variable = soleVariable(text);
  return data(
    variable ? reference(variable, "Number") : /^-?\d+$/.test(text) ? Number(text) : unknown("this conversion"),
  );
}

function asString(value: Value): Value {
  return value.kind === "data"
    ? data(textIn(dataOf(value)))
    : value.kind === "body"
      ? { kind: "string", of: value }
      : unknown("this conversion");
}

function globalCall(run: Run, name: string, [first = data(undefined), second]: Value[]): Value {
  const { scope, verb } = variableCall(name) ?? {};
  if (scope && verb === "get") return run.get(scope, wordOf(first));
  if (scope && verb === "replaceIn") return data(run.context.variables.paste(wordOf(first)));
  switch (name) {
    case "pm.response.json":
      return run.parsedBody();
    case "JSON.parse":
      return first.kind === "text" ? run.parsedBody() : unknown("JSON that is not the response");
    case "JSON.stringify":
      return { kind: "json", of: first };
    case "pm.response.text":
      return { kind: "text" };
    case "pm.response.headers.get":
    case "postman.getResponseHeader":
      return { kind: "header", name: wordOf(first) };
    case "pm.response.headers.has":
    case "responseHeaders.hasOwnProperty":
      return condition(
        { kind: "header", name: wordOf(first) },
        second ? { is: "oneOf", choices: [dataOf(second)] } : { is: "defined" },
      );
    case "pm.cookies.get":
      return { kind: "cookie", name: wordOf(first) };
    case "pm.cookies.has":
      return condition(
        { kind: "cookie", name: wordOf(first) },
        second ? { is: "oneOf", choices: [dataOf(second)] } : { is: "defined" },
      );
    case "Array.isArray":
      return condition(first, { is: "type", type: "array" });
    case "Number.isInteger":
      return condition(first, { is: "type", type: "integer" });
    case "Number":
    case "parseInt":
    case "parseFloat":
      return second && numberOf(second) !== 10 ? unknown("this conversion") : asNumber(first);
    case "String":
      return asString(first);
    case "new Date().toISOString":
      return data(mark("now"));
    default:
      return unknown(name);
  }
}

export function callOf(run: Run, holder: Value, method: string | undefined, args: Value[]): Value {
  if (holder.kind === "global") return globalCall(run, method ? `${holder.name}.${method}` : holder.name, args);
  const [first, second] = args;
  if (method === "toString" && !first) return asString(holder);
  if (!first || second) unknown(`this call of ${method}`);
  switch (method) {
    case "hasOwnProperty":
      return having(holder, wordOf(first));
    case "has":
    case "includes": {
      if (first.kind === "data" && !isScalar(dataOf(first))) unknown("objects compared by identity");
      const given = holder.kind === "data" ? holder.data : undefined;
      return Array.isArray(given)
        ? condition(first, { is: "oneOf", choices: given })
        : condition(holder, { is: "including", part: dataOf(first) });
    }
    case "startsWith":
    case "endsWith": {
      const text = literally(wordOf(first));
      return condition(holder, { is: "matching", pattern: method === "endsWith" ? `/${text}$/` : `/^${text}/` });
    }
    case "test":
      return condition(first, { is: "matching", pattern: patternOf(holder) });
    default:
      return unknown(`this call of ${method}`);
  }
}
