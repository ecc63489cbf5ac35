import type { Action } from "../../contract/action";
import { type Part, partsOf } from "../../contract/parts";
import type { Json } from "../../json/value";
import type { ScenarioDefinitions } from "../../project/definitions/templates";
import type { Project } from "../../project/project";
import { Secrets } from "../../secrets/secrets";
import { Draft } from "../exchanges/draft";
import { cellValue } from "../values/cells";
import { Scope } from "../values/scope";
import { ScenarioVariables } from "../values/variables";
import { addressOf } from "./address";
import { prepareRequest } from "./bodies";

class KnownOnlyInARun extends Error {}

function unknown(): never {
  throw new KnownOnlyInARun();
}

/** The variables whose values the feature itself spells out. */
class WrittenVariables extends ScenarioVariables {
  known = new Set(["now"]);

  override get(name: string): Json | undefined {
    return this.known.has(name) ? super.get(name) : unknown();
  }
}

/** Takes a contract's steps in turn, and throws what a run would, as far as that needs no server and no project's code. */
export function rehearsal(project: Project, definitions: ScenarioDefinitions): (action: Action) => void {
  const conversation = { latest: undefined, previous: undefined, response: unknown, apiUrl: unknown };
  const variables = new WrittenVariables(project, conversation, new Secrets());
  if (!("today" in project.settings.variables)) variables.known.add("today");
  const scope = new Scope(project, variables, definitions);
  const set = (name: string, value: () => Json): void => {
    // Its name is checked and noted even if its value is not known.
    if (!variables.known.has(name)) variables.set(name, null);
    variables.set(name, value());
    variables.known.add(name);
  };
  const play = (action: Action, parts: Part[]): void => {
    const draft = new Draft(project);
    if (action.kind === "setVariable") set(scope.text(action.name), () => scope.value(action.template, "a variable"));
    if (action.kind === "setVariables")
      for (const [name, cell] of action.cells) set(scope.text(name), () => cellValue(scope, cell));
    if ("name" in action && /^save|^setSecret/.test(action.kind)) set(scope.text(action.name), unknown);
    if (action.kind === "addPolling" || action.kind === "addPause" || action.kind === "addEventLimit")
      prepareRequest(scope, draft, action);
    if (action.kind === "send" && action.poll) prepareRequest(scope, draft, { kind: "addPolling", ...action.poll });
    if (action.kind === "send" && !action.session) addressOf(scope, action.url);
    for (const { role, source } of action.kind === "setVariable" ? [] : parts)
      if ((role === "template" || role === "data") && source.text.includes("${")) scope.template(source);
  };
  return (action) => {
    const parts = partsOf(action);
    let mayChangeAny =
      ["unknown", "make"].includes(action.kind) || parts.some(({ role }) => /^template|^session/.test(role));
    try {
      play(action, parts);
    } catch (error) {
      mayChangeAny ||= /^set|^save/.test(action.kind);
      if (!(error instanceof KnownOnlyInARun)) throw error;
    } finally {
      if (mayChangeAny) variables.known = new Set(["now"]);
    }
  };
}
