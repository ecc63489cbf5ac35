import { parse } from "node:path";
import type { Pair } from "../../../contract/action";
import { type Line, plain } from "../../../contract/draft";
import { isObject } from "../../../json/value";
import type { DataNode } from "../../../openapi/reading/data-node";
import { isCredentialName } from "../../../text/credentials";
import { capitalised, wordsOf } from "../../../text/names";
import { count } from "../../../text/words";
import { CopiedFiles } from "../common/files";
import { quoted, sourceOf, unmarked } from "../common/marked-text";
import { PendingSteps } from "../common/pending";
import { Secrets } from "../common/secrets";
import type { Imported, Importer } from "../importer";
import { Chain, type Suite } from "./chain";
import { readsJson } from "./checks";
import { scenariosOf } from "./scenarios";
import { HOST, hasSubstitution, ORIGIN, withoutCredential } from "./substitution";
import { type Test, testsIn } from "./test";
import { originalOf, PYTHON_YAML } from "./yaml";

const IN_ORDER = "These scenarios were one chain of tests. Run them in this order, and not in parallel.";

/** The defaults' headers that every request can be given at once. A cookie would be mixed with those that we keep. */
function sharedHeaders(file: DataNode, tests: Test[]): [name: string, value: string][] {
  const headers = file.get("defaults").get("request_headers").entries();
  return headers.flatMap(([name, { value, text = "" }]) => {
    const isFixed = typeof value === "string" && /^(?!cookie$)[\w-]+$/i.test(name) && !hasSubstitution(text);
    return isFixed && tests.every((test) => test.header("request_headers", name.toLowerCase())) ? [[name, text]] : [];
  });
}

/** gabbi sends no header that a test does not name. */
function unsentHeaders(tests: Test[]): string[] {
  return [
    tests.some((test) => !test.header("request_headers", "accept")) && "Accept",
    (tests.length > 1 || tests.some((test) => test.is("redirects"))) && "Cookie",
    tests.some((test) => test.is("data") && !test.header("request_headers", "content-type")) && "Content-Type",
  ].flatMap((name) => name || []);
}

function featureOf(file: DataNode, tests: Test[], suite: Suite): Imported["features"][number] {
  const fixtures = file
    .get("fixtures")
    .items()
    .map((part) => {
      const why = `${part.text} is a Python fixture. Write it with defineFixture, and tag the feature @fixture:${part.text}`;
      return suite.pending.step({ ...originalOf(file.get("fixtures")), place: part.location }, why);
    });
  const [unsent, shared] = [unsentHeaders(tests), sharedHeaders(file, tests)];
  const settled = [...unsent.map((name) => [name, undefined] as const), ...shared];
  const chain = new Chain(tests, suite, new Map(settled.map(([name, value]) => [name.toLowerCase(), value])));
  const scenarios = scenariosOf(chain);
  const headers = shared.map(
    ([name, value]): Pair => [
      plain(name),
      isCredentialName(name) ? sourceOf(withoutCredential(suite, name, unmarked(value))) : plain(value),
    ],
  );
  const background = [...fixtures, ...unsent.map((text): Line => ({ kind: "withholdHeader", name: { text } }))];
  if (headers.length > 0) background.push({ kind: "setHeaders", headers });
  if (tests.some((test) => test.is("ssl")))
    background.push({ kind: "setVariable", name: { text: "secure" }, template: { text: quoted(`https://${HOST}`) } });
  for (const [name, alias] of chain.environmentAliases)
    background.push({ kind: "setVariable", name: { text: alias }, template: { text: `\${env['${name}']}` } });
  for (const [name, text] of chain.shapes)
    background.push({ kind: "defineShape", name: { text: name }, template: { text } });

  const preface = /^(?:(?:#.*|---|[ \t]*)\r?\n)*/
    .exec(file.file.text)?.[0]
    .replace(/^(?:#+ *|---)/gm, "")
    .trim();
  const isCut = scenarios.filter(({ tags }) => !tags?.includes("skip")).length > 1;
  const description = [preface, isCut && IN_ORDER].filter(Boolean).join("\n\n");
  const fileName = parse(file.file.name).name;
  return { name: capitalised(wordsOf(fileName).join(" ")), fileName, description, background, scenarios };
}

/** The origin of a suite that has no other, and no URL that starts from the target of `gabbi-run`. */
function addressOf(tests: Test[]): string | undefined {
  const [origin, ...others] = new Set(
    tests.filter(({ url }) => !url.startsWith("$")).map(({ url }) => ORIGIN.exec(url)?.[0]),
  );
  return others.length === 0 ? origin : undefined;
}

export const gabbi: Importer = {
  name: "a gabbi file",
  dialect: PYTHON_YAML,
  recognises: (input) => isObject(input.value) && Array.isArray(input.get("tests").value),
  translate(inputs) {
    const files = inputs.map((file) => ({ file, tests: testsIn(file) })).filter(({ tests }) => tests.length > 0);
    const address = addressOf(files.flatMap(({ tests }) => tests));
    const suite: Suite = {
      pending: new PendingSteps(),
      files: new CopiedFiles(),
      secrets: new Secrets(),
      environment: new Set(),
      address,
    };
    const features = files.map(({ file, tests }) => featureOf(file, tests, suite));
    const { untranslated } = suite.pending;
    const unread = files.flatMap(({ tests }) => tests).filter((test) => !readsJson(test)).length;
    const notes =
      unread > 0
        ? [
            `gabbi also fails on a response whose JSON is broken. In ${count(unread, "test")}, no step reads the body, so that passes here.`,
          ]
        : [];
    return { features, notes, files: suite.files.all, untranslated, address, environment: [...suite.environment] };
  },
};
