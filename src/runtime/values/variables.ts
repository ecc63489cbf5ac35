import { fromJs } from "../../json/from-js";
import type { Json } from "../../json/value";
import type { Project } from "../../project/project";
import type { Secrets } from "../../secrets/secrets";
import { BUILT_IN_VARIABLES, VARIABLE_NAME, type Variables } from "../../template/bind/variables";
import { StepError } from "../../text/step-error";
import type { Conversation } from "../exchanges/conversation";
import type { Exchange } from "../exchanges/exchange";

interface Entry {
  value: Json;
  /** The response that the value was taken from. */
  from?: Exchange;
  /** The value stands for that whole response. */
  isResponse?: boolean;
}

export class ScenarioVariables implements Variables {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly project: Project,
    private readonly conversation: Pick<Conversation, "latest" | "previous" | "response" | "apiUrl">,
    private readonly secrets: Secrets,
  ) {}

  get(name: string): Json | undefined {
    if (name === "response") return this.conversation.response().asVariable();
    if (name === "api") {
      const url = this.conversation.apiUrl();
      const { protocol, host, origin } = new URL(url);
      return { url, scheme: protocol.slice(0, -1), host, path: url.slice(origin.length) };
    }
    const entry = this.entries.get(name);
    if (entry) return entry.value;
    const { variables } = this.project.settings;
    if (Object.hasOwn(variables, name) && variables[name] !== undefined) return fromJs(variables[name]);
    if (name !== "previous") return undefined;
    if (this.conversation.previous) return this.conversation.previous.asVariable();
    throw new StepError(
      "${previous} is the response before the latest, and there is none yet. The latest is ${response}.",
    );
  }

  keys(): string[] {
    return [...this.entries.keys(), ...Object.keys(this.project.settings.variables), ...BUILT_IN_VARIABLES, "previous"];
  }

  /** Those that the scenario has set. */
  own(): [name: string, value: Json][] {
    return Array.from(this.entries, ([name, { value }]) => [name, value]);
  }

  set(name: string, value: Json, from?: Exchange): void {
    this.store(name, { value, from });
  }

  setSecret(name: string, value: Json, from?: Exchange): void {
    this.secrets.add(value);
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
    const { latest, previous } = this.conversation;
    const entry = this.entries.get(name);
    return name === "response" ? latest : name === "previous" && !entry ? previous : entry?.from;
  }

  private store(name: string, entry: Entry): void {
    if (BUILT_IN_VARIABLES.includes(name))
      throw new StepError(`"${name}" is a built-in variable. Choose another name.`);
    if (!VARIABLE_NAME.test(name))
      throw new StepError(`"${name}" cannot be a variable's name. Use letters and digits, as in commentId.`);
    if (!entry.isResponse && this.secrets.isSecretField(name))
      this.secrets.learnFields({ [name]: entry.value }, !entry.from);
    this.entries.set(name, entry);
  }
}
