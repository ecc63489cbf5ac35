import type { Line, ScenarioDraft } from "../../../contract/draft";
import { capitalised } from "../../../text/names";
import { tryTo, untranslatable } from "../common/pending";
import type { Chain } from "./chain";
import { checkLines, otherStatus, typeLines } from "./checks";
import { requestLines } from "./request";
import { hasSubstitution, Substitution } from "./substitution";
import type { Test } from "./test";
import { originalOf } from "./yaml";

interface Translation {
  test: Test;
  request: Line[];
  checks: Line[];
  cleanUp: Line[];
}

const comment = (text: string): Line => ({ kind: "comment", text });
const onlyReads = ({ method }: Test): boolean => ["GET", "HEAD", "OPTIONS"].includes(method);
const mayRun = (test: Test): boolean => !test.is("skip") || hasSubstitution(test.get("skip").text ?? "");

function translate(chain: Chain, test: Test): Translation {
  const fill = new Substitution(chain, test);
  return tryTo(
    (): Translation => {
      if (test.is("skip") && mayRun(test))
        untranslatable('a variable decides whether this is skipped. A fixture of defineFixture can return "skipped"');
      return { test, ...requestLines(fill), checks: checkLines(fill) };
    },
    (why) => ({ test, request: [chain.suite.pending.step(originalOf(test.part), why)], checks: [], cleanUp: [] }),
  );
}

/** `@xfail` covers a whole scenario, so within one the failure itself must be said. */
function knownFailure(chain: Chain, { test, checks }: Translation): Line[] {
  const [only, other] = checks;
  if (!only) return [];
  if (only.kind === "expectStatus" && !other && test.entries("poll").length === 0)
    return [comment(`A known failure: the status should become ${only.status.text}`), otherStatus(test)];
  const why = "@xfail covers a whole scenario, and this test cannot be taken out of its chain";
  return [chain.suite.pending.step(originalOf(test.part), why)];
}

function scenarioOf(chain: Chain, members: Translation[], tag?: "skip" | "xfail"): ScenarioDraft {
  let [follows, trusts] = [false, false];
  const lines = members.flatMap((member): Line[] => {
    const { test, request, checks } = member;
    const modes: Line[] = [];
    if (test.is("redirects") !== follows) modes.push({ kind: "setRedirects", follow: !follows });
    follows = test.is("redirects");
    const trustsAny = test.get("cert_validate").exists && !test.is("cert_validate");
    if (trustsAny && !trusts) modes.push({ kind: "trustAnyCertificate" });
    if (trusts && !trustsAny)
      modes.push(chain.suite.pending.step(originalOf(test.part), "no step turns the check of certificates back on"));
    trusts = trustsAny;
    const saves = chain.savesOf(test);
    const readsBody = saves.some((save) => "at" in save) && test.entries("response_json_paths").length === 0;
    const notes = [test.get("desc").text, tag === "skip" && `Skipped: ${test.get("skip").text}`].flatMap(
      (text) => text || [],
    );
    return [
      ...(members.length > 1 ? [{ kind: "comment", text: capitalised(test.name), isHeading: true } as const] : []),
      ...notes.map((text) => comment(text.trim())),
      ...modes,
      ...request,
      ...(test.is("xfail") && !tag ? knownFailure(chain, member) : checks),
      ...(readsBody ? typeLines(chain, test, "JsonType") : []),
      ...saves,
      ...(member === members.at(-1) ? [] : member.cleanUp),
    ];
  });
  const [first, last] = [members[0]?.test.name ?? "", members.at(-1)?.test.name];
  const tags = [tag, members.some(({ test }) => test.is("verbose")) && "verbose"].flatMap((name) => name || []);
  return { name: members.length > 1 ? `From "${first}" to "${last}"` : capitalised(first), tags, lines };
}

/** A known failure can have a scenario of its own where the chain next falls apart, if nothing changes until then. */
function canStandAlone(chain: Chain, test: Test): boolean {
  const end = chain.tests.findIndex((other) => other.index >= test.index && !chain.goesOnAfter(other));
  return !chain.isLinked(test) && (end === test.index || chain.tests.slice(test.index, end + 1).every(onlyReads));
}

/** One scenario, but for the tests that need a tag of their own. */
export function scenariosOf(chain: Chain): ScenarioDraft[] {
  const all = chain.tests.map((test) => translate(chain, test));
  const scenarios: ScenarioDraft[] = [];
  const add = (members: Translation[], tag?: "skip" | "xfail"): unknown =>
    members.length > 0 && scenarios.push(scenarioOf(chain, members, tag));
  const [current, failures]: [Translation[], Translation[]] = [[], []];
  for (const member of all.filter(({ test }) => mayRun(test))) {
    (member.test.is("xfail") && canStandAlone(chain, member.test) ? failures : current).push(member);
    if (failures.length === 0 || chain.goesOnAfter(member.test)) continue;
    add(current.splice(0));
    for (const failure of failures.splice(0)) add([failure], "xfail");
  }
  add(current);
  add(
    all.filter(({ test }) => !mayRun(test)),
    "skip",
  );
  return scenarios;
}
