import type { Line } from "../../../contract/draft";
import { stringify } from "../../../json/print";
import type { DataNode } from "../../../openapi/reading/data-node";
import { getOrAdd } from "../../../text/group-by";
import { wordsOf } from "../../../text/names";
import { series } from "../../../text/words";
import { freeStepText } from "../common/names";
import { behaviourOf, type Item, listOf, nameOf, scriptsOf } from "./collection";
import type { Context } from "./context";
import { exampleOf, statusOf, templateOfExample } from "./example";
import { type Request, requestOf } from "./request";
import { withoutRepeats } from "./scripts/repeats";
import { Run } from "./scripts/run";
import { runScript, sourceOfScript } from "./scripts/script";
import { statusLine } from "./scripts/statuses";
import { Usage } from "./variables";

/** One request as steps, with what its scenario must know of it. */
export interface Exchange extends Request {
  item: Item;
  usage: Usage;
  /** What its pre-request scripts do. */
  setUp: Line[];
  after: Line[];
  follows: boolean;
  trustsAny: boolean;
  /** It may choose the request that comes next. */
  jumps: boolean;
  maySetCookie: boolean;
}

const SIGN_IN = /(?:\b|_)(?:log|sign)[ _-]?(?:in|on)(?:\b|_)|session|authenticate/i;

/** Only a response shows that it sets a cookie, so this goes by the signs. */
function maySetCookie({ item }: Context, { send }: Request, scripts: string, usage: Usage): boolean {
  const headers = listOf(item.part.get("response")).map((example) => stringify(example.get("header").value ?? null));
  const title = `${item.name} ${send?.url.text}`;
  const savesToken = [...usage.written].some((name) => /token|jwt/i.test(name) && !/[cx]srf/i.test(name));
  return (
    /cookie/i.test(title + scripts) ||
    /set-cookie/i.test(headers.join()) ||
    (send?.method === "POST" && SIGN_IN.test(title) && !savesToken)
  );
}

function checksOf(context: Context, { send }: Request, run: Run): Line[] {
  const { statuses } = run;
  const allowed = statuses[0]?.filter((code) => statuses.every((codes) => codes.includes(code)));
  const example = exampleOf(context.item, allowed);
  const hasBody =
    send?.method !== "HEAD" &&
    !(example ? [statusOf(example)] : (allowed ?? [200])).every((code) => code === 204 || code === 304);
  const unrecorded: Line | undefined = context.options.record
    ? { kind: "expectBody", template: { text: "" } }
    : undefined;
  const whole = hasBody && ((example && templateOfExample(context, example)) ?? unrecorded);
  const stated = allowed?.length === 0 ? statuses : [allowed ?? (example && [statusOf(example)])];
  // A pending step ends the scenario, so all that can be checked comes first.
  return [...stated.map(statusLine), ...withoutRepeats([...run.lines, ...(whole ? [whole] : [])]), ...run.unwritten];
}

/** A script that many requests share is left to be written once, as a defined step. */
function sharedScriptStep(
  { sharedScripts, secrets }: Context,
  script: DataNode,
  owner: DataNode,
  isTest: boolean,
  lines: Line[],
): Line {
  const { name } = getOrAdd(sharedScripts, script, () => {
    const text = `the ${isTest ? "tests" : "preparations"} of ${wordsOf(secrets.prose(nameOf(owner))).join(" ") || "the collection"} have run`;
    const isTaken = (each: string): boolean => [...sharedScripts.values()].some((other) => other.name === each);
    const description = isTest
      ? "To check the response, delete this scenario and write a step of your own that has its name."
      : "Write this with steps here, or delete this scenario and write a step of your own that has its name.";
    return { name: freeStepText(text, isTaken), description, tags: ["define"], lines };
  });
  return { kind: "call", definition: name, args: [] };
}

export function exchangeOf(context: Context): Exchange {
  const { item, variables, secrets } = context;
  const usage = new Usage();
  [variables.usage, secrets.owner] = [usage, item.name];
  const runAll = (moment: "prerequest" | "test"): Run => {
    const run = new Run(context, moment === "test");
    for (const script of scriptsOf(item, moment)) {
      const before = run.unwritten.length;
      runScript(run, script);
      const owner = item.lineage.find((each) => each === script.parent?.parent?.parent);
      if (owner && owner !== item.part && run.unwritten.length > before)
        run.unwritten.push(sharedScriptStep(context, script, owner, moment === "test", run.unwritten.splice(before)));
    }
    return run;
  };
  const [first, request, last] = [runAll("prerequest"), requestOf(context), runAll("test")];
  const scripts = [...scriptsOf(item, "prerequest"), ...scriptsOf(item, "test")].map(sourceOfScript).join("\n");
  const samples = `Postman made a new ${series([...usage.samples], "and")} at each run. Here the value is fixed.`;
  return {
    ...request,
    item,
    usage,
    setUp: [
      ...(usage.samples.size > 0 ? [{ kind: "comment", text: samples } as const] : []),
      ...first.lines,
      ...first.unwritten,
    ],
    after: checksOf(context, request, last),
    follows: behaviourOf(item, "followRedirects")?.value !== false,
    trustsAny: behaviourOf(item, "strictSSL")?.value === false,
    jumps: scripts.includes("setNextRequest"),
    maySetCookie: maySetCookie(context, request, scripts, usage),
  };
}
