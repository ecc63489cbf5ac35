import { randomInt } from "node:crypto";
import { fromJs } from "../../json/from-js";
import type { Json } from "../../json/value";
import type { Project } from "../../project/project";
import { BUILT_IN_VARIABLES, refuseVariableName, type Variables } from "../../template/bind/variables";
import { StepError } from "../../text/step-error";
import type { Exchange } from "../exchanges/exchange";
import type { HttpSession } from "../exchanges/http-session";
import type { ScenarioState } from "../state";

export interface StoredVariable {
  value: Json;
  /** The response that the value was taken from. */
  from?: Exchange;
  /** The value stands for that whole response. */
  isResponse?: boolean;
}

export class ScenarioVariables implements Variables {
  /** Set once `${unique}` has been read. */
  unique: string | undefined;

  constructor(
    private readonly project: Project,
    private readonly http: Pick<HttpSession, "latest" | "previous" | "response" | "apiUrl">,
    private readonly state: Pick<ScenarioState, "secrets" | "placeholderFor">,
    /** A scenario shares these with its defined steps and sessions. */
    private readonly entries: Map<string, StoredVariable>,
  ) {}

  get(name: string): Json | undefined {
    if (name === "response") return this.http.response().asVariable();
    if (name === "api") {
      const url = this.http.apiUrl();
      const { protocol, host, hostname, origin } = new URL(url);
      return { url, scheme: protocol.slice(0, -1), host, hostname, path: url.slice(origin.length) };
    }
    const entry = this.entries.get(name);
    if (entry) return entry.value;
    const { variables } = this.project.settings;
    if (Object.hasOwn(variables, name) && variables[name] !== undefined) return fromJs(variables[name]);
    if (name === "unique") {
      this.unique ??= String(this.state.placeholderFor?.(name) ?? newUniqueText());
      return this.unique;
    }
    if (name !== "previous") return this.state.placeholderFor?.(name);
    if (this.http.previous) return this.http.previous.asVariable();
    throw new StepError(
      "${previous} is the response before the latest, and there is none yet. The latest is ${response}.",
    );
  }

  keys(): string[] {
    return [
      ...this.entries.keys(),
      ...Object.keys(this.project.settings.variables),
      ...BUILT_IN_VARIABLES,
      "previous",
      "unique",
    ];
  }

  onEnvironment(name: string, value: string): void {
    this.state.secrets.learnEnvironment(name, value);
  }

  delete(name: string): void {
    this.entries.delete(name);
  }

  /** Those that the scenario has set. */
  own(): [name: string, value: Json][] {
    return Array.from(this.entries, ([name, { value }]) => [name, value]);
  }

  set(name: string, value: Json, from?: Exchange): void {
    this.store(name, { value, from });
  }

  setSecret(name: string, value: Json, from?: Exchange): void {
    this.state.secrets.add(value);
    this.store(name, { value, from });
  }

  saveResponse(name: string, exchange: Exchange): void {
    this.store(name, { value: exchange.asVariable(), from: exchange, isResponse: true });
  }

  savedResponse(name: string): Exchange {
    const entry = this.entries.get(name);
    if (entry?.isResponse && entry.from) return entry.from;
    throw new StepError(`No response was saved as "${name}". First use the step: I save the response as "${name}"`);
  }

  /** The response that a variable's value came from, if any. */
  originOf(name: string): Exchange | undefined {
    const { latest, previous } = this.http;
    const entry = this.entries.get(name);
    return name === "response" ? latest : name === "previous" && !entry ? previous : entry?.from;
  }

  private store(name: string, entry: StoredVariable): void {
    refuseVariableName(name);
    if (!entry.isResponse && this.state.secrets.isSecretField(name))
      this.state.secrets.learnFields({ [name]: entry.value }, !entry.from);
    this.entries.set(name, entry);
  }
}

/** It begins with a letter, as names often must, and has a digit, so that it is never a word or a number. */
function newUniqueText(): string {
  for (;;) {
    const text = randomInt(10 * 36 ** 7, 36 ** 8).toString(36);
    if (/\d/.test(text)) return text;
  }
}
