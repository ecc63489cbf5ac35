import { STATUS_CODES } from "node:http";
import type { HeaderRule } from "../../../contract/action";
import type { Line } from "../../../contract/draft";
import type { DataNode } from "../../../openapi/reading/data-node";
import { series } from "../../../text/words";
import { quoted, sourceOf } from "../common/marked-text";
import { untranslatable } from "../common/pending";
import type { Chain } from "./chain";
import { jsonLines } from "./json-checks";
import { isPattern, searchFor } from "./pattern";
import { TYPES } from "./request";
import type { Substitution } from "./substitution";
import type { Test } from "./test";
import { originalOf, textOf } from "./yaml";

const HANDLER = "a Python handler checks this. Write a step for it, and use defineFixture for what it sets up";

const statusLine = (choices: string[]): Line => ({ kind: "expectStatus", status: { text: series(choices, "or") } });

function statusesOf(test: Test): string[] {
  const status = test.get("status");
  const codes = (status.exists ? textOf(status.value) : "200").split("||").map((code) => code.trim());
  return codes.every((code) => /^[1-9]\d\d$/.test(code)) ? codes : untranslatable("this is not a status");
}

/** The check that holds exactly when that of the test's status fails. */
export function otherStatus(test: Test): Line {
  const codes = statusesOf(test);
  const others = ["2", "3", "4", "5"].flatMap((digit) =>
    codes.some((code) => code.startsWith(digit))
      ? Object.keys(STATUS_CODES).filter((code) => code.startsWith(digit) && !codes.includes(code))
      : `${digit}xx`,
  );
  return statusLine(others);
}

function headerRule(fill: Substitution, written: string, part: DataNode): HeaderRule {
  const [name, text] = [sourceOf(fill.text(written)), textOf(part.value)];
  if (isPattern(text)) return { name, value: { text: searchFor(fill.text(text.slice(1, -1))) }, isTemplate: true };
  // gabbi compares all the lines of this header, where a step would be content with one.
  if (/^set-cookie$/i.test(written)) return { name, value: { text: `[${quoted(fill.text(text))}]` }, isTemplate: true };
  return { name, value: sourceOf(fill.text(text)), isTemplate: false };
}

/** Headers with plain values that follow each other make one table. */
function inTables(lines: Line[]): Line[] {
  const plainRules = (line?: Line): HeaderRule[] | undefined =>
    line?.kind === "expectHeaders" && !line.headers[0]?.isTemplate ? line.headers : undefined;
  const joined: Line[] = [];
  for (const line of lines) {
    const [table, rules] = [plainRules(joined.at(-1)), plainRules(line)];
    if (table && rules) table.push(...rules);
    else joined.push(line);
  }
  return joined;
}

const expectedType = (test: Test): string => test.header("response_headers", "content-type")?.text ?? "";

/** gabbi looks into a body only if its type says that it can, while a step tries any body. */
export function typeLines(chain: Chain, test: Test, shape: keyof typeof TYPES): Line[] {
  if (TYPES[shape].test(expectedType(test))) return [];
  const value = { text: chain.shape(shape, String(TYPES[shape])) };
  return [{ kind: "expectHeaders", headers: [{ name: { text: "Content-Type" }, value, isTemplate: true }] }];
}

const expectsJson = (test: Test): boolean =>
  TYPES.JsonType.test(expectedType(test)) || /^\/\^?application\\?\/json[^|]*$/.test(expectedType(test));

/** False where gabbi would parse a JSON body and no step does. */
export function readsJson(test: Test): boolean {
  const hasNoJson =
    expectedType(test) !== "" || test.method === "HEAD" || /^[23]04$/.test(test.get("status").text ?? "");
  return hasNoJson || test.entries("response_json_paths").length > 0 || test.is("disable_response_handler");
}

export function checkLines(fill: Substitution): Line[] {
  const { test, chain } = fill;
  const attempt = (part: DataNode, translate: () => Line[]): Line[] =>
    chain.suite.pending.attempt(() => originalOf(part), translate);
  const headers = test
    .entries("response_headers")
    .flatMap(([name, part]) =>
      attempt(part, () => [{ kind: "expectHeaders", headers: [headerRule(fill, name, part)] }]),
    );
  const hasPaths = test.entries("response_json_paths").length > 0;
  // gabbi fails on broken JSON even where nothing looks into it.
  const mustParse = expectsJson(test) && !hasPaths && !test.is("disable_response_handler");
  const strings = test.items("response_strings").filter((part) => part.value !== "");
  return [
    ...attempt(test.get("status"), () => [statusLine(statusesOf(test))]),
    ...inTables(headers),
    ...test
      .items("response_forbidden_headers")
      .flatMap((part) =>
        attempt(part, () => [{ kind: "expectHeaderPresence", name: sourceOf(fill.text(part.value)), present: false }]),
      ),
    ...(hasPaths || strings.length > 0 ? typeLines(chain, test, hasPaths ? "JsonType" : "TextType") : []),
    ...strings.flatMap((part) =>
      attempt(part, () => [{ kind: "expectTextPart", text: sourceOf(fill.text(part.value)), present: true }]),
    ),
    ...(mustParse ? [{ kind: "expectTextTemplate", template: { text: 'OneOf(Json(Wildcard), "")' } } as const] : []),
    ...jsonLines(fill),
    ...test.strangers.flatMap((part) =>
      attempt(part, () =>
        untranslatable(/^response_/.test(`${part.key}`) ? HANDLER : `gabbi 2.4 has no key "${part.key}"`),
      ),
    ),
  ];
}
