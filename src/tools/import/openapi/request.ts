import type { Pair } from "../../../contract/action";
import { type Line, plain } from "../../../contract/draft";
import type { Operation, Parameter } from "../../../openapi/reading/description";
import { isCredentialName } from "../../../text/credentials";
import { bodyOf } from "./body";
import type { ImportContext } from "./context";
import type { SentParameter } from "./credentials";
import { styledPairs, styledText } from "./styles";

/** The steps that send an operation's request, with every parameter that it requires. */
export function requestLines(operation: Operation, credentials: SentParameter[], context: ImportContext): Line[] {
  const isGiven = ({ name, in: place }: Parameter): boolean =>
    credentials.some((each) => each.in === place && each.name.toLowerCase() === name.toLowerCase());
  const isImplied = ({ name, in: place }: Parameter): boolean =>
    place === "header" && /^content-(?:type|length)$/i.test(name);
  // Accept is always sent, so its value must be one that the operation lists.
  const isNeeded = ({ name, in: place, required, schema }: Parameter): boolean =>
    required || (place === "header" && /^accept$/i.test(name) && schema.has("enum"));
  const parameters = operation.parameters.filter(
    (each) => isNeeded(each) && each.in !== "formData" && !isGiven(each) && !isImplied(each),
  );
  const carried = [
    ...credentials,
    ...parameters.flatMap((parameter) => (parameter.in === "path" ? [] : carry(parameter, context))),
  ];
  const pairsIn = (place: string): Pair[] =>
    carried.filter((each) => each.in === place).map(({ name, value }) => [plain(name), value]);
  const [headers, query] = [pairsIn("header"), pairsIn("query")];

  const path = operation.path.replace(/#.*/s, "").replace(/\{([^{}]*)\}/g, (_, name) => {
    const parameter = parameters.find((each) => each.in === "path" && each.name === name);
    const text =
      parameter && styledText(name, context.values.of(parameter.node, parameter.schema, name), parameter.node, encode);
    return text && !/^\.+$/.test(text) ? text : "1";
  });
  const { lines, body } = bodyOf(operation, context);
  return [
    ...parameters.flatMap(({ name, node }): Line[] => {
      const [about] = node.get("description").text?.trim().split("\n") ?? [];
      return about ? [{ kind: "comment", text: `${name}: ${about}` }] : [];
    }),
    ...(headers.length > 0 ? [{ kind: "setHeaders", headers } as const] : []),
    ...pairsIn("cookie").map(([name, value]): Line => ({ kind: "setCookie", name, value })),
    ...(query.length > 0 ? [{ kind: "addQuery", pairs: query } as const] : []),
    ...lines,
    { kind: "send", method: operation.method, url: plain(path.replace(/^\/?/, "/")), body },
  ];
}

function encode(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString());
}

function carry({ name, in: place, node, schema }: Parameter, { values, credentials }: ImportContext): SentParameter[] {
  if (isCredentialName(name)) return [{ in: place, name, value: credentials.variable(name, "KEY") }];
  const value = values.of(node, schema, name);
  const pairs = place === "header" ? [[name, styledText(name, value, node)] as const] : styledPairs(name, value, node);
  return pairs.map(([key, text]) => ({ in: place, name: key, value: plain(text) }));
}
