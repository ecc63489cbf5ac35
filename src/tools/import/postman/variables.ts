import { asText } from "../../../json/print";
import type { Json } from "../../../json/value";
import type { DataNode } from "../../../openapi/reading/data-node";
import { isCredentialName } from "../../../text/credentials";
import { type MarkedText, mark, unmarked } from "../common/marked-text";
import { VariableNames } from "../common/names";
import { untranslatable } from "../common/pending";
import { PLACEHOLDER, type Secrets } from "../common/secrets";
import { isEnabled, listOf } from "./collection";
import { FRESH, SAMPLES } from "./dynamic";

/** The first that has a name wins. */
export const SCOPES = ["variables", "environment", "collectionVariables", "globals"] as const;
export type Scope = (typeof SCOPES)[number];

export interface Variable {
  key: string;
  /** Set if it is known before the run, and no secret. */
  value?: Json;
  /** The variable of the environment that holds it. */
  outside?: string;
  /** What the features call it. */
  name?: string;
  /** The index of the request whose script set it. */
  writer?: number;
  /** It is read as text, whatever was saved. */
  isText?: boolean;
  /** It is the JSON text of what was saved. */
  isJson?: boolean;
}

/** What one request does with variables. */
export class Usage {
  readonly read = new Set<Variable>();
  readonly written = new Set<string>();
  readonly samples = new Set<string>();
}

const LONGEST_TEXT = 10_000_000;

/** Postman's variables as they stand at one point of a run. */
export class Variables {
  usage = new Usage();
  /** The API's, which no feature is to hold. */
  address: string | undefined;
  readonly names = new VariableNames(["url"]);
  private readonly scopes = new Map(SCOPES.map((scope) => [scope, new Map<string, Variable>()]));
  private readonly unset = new Map<string, Variable>();

  constructor(
    private readonly secrets: Secrets,
    given: [Scope, list: DataNode][],
  ) {
    for (const [scope, list] of given) {
      for (const part of listOf(list)) {
        const [key, { value = "" }] = [part.get("key").text ?? part.get("id").text ?? "", part.get("value")];
        const [text, type] = [asText(value ?? ""), part.get("type").text];
        if (type === "secret") secrets.keys.add(key);
        const isHidden = this.isSecret(key) && typeof value !== "boolean" && !/\{\{.+\}\}/.test(text);
        const variable = isHidden
          ? { key, outside: secrets.declare(key, text) }
          : { key, value: type === "number" && Number.isFinite(Number(text)) ? Number(text) : value };
        if (isEnabled(part)) this.in(scope).set(key, variable);
      }
    }
  }

  in(scope: Scope): Map<string, Variable> {
    return this.scopes.get(scope) as Map<string, Variable>;
  }

  isSecret(key: string): boolean {
    return isCredentialName(key) || this.secrets.keys.has(key);
  }

  /** One that has no value is left to the environment, as `newman --env-var` would give it. */
  find(key: string, scope: Scope = "variables"): Variable {
    const found = (scope === "variables" ? SCOPES : [scope]).map((each) => this.in(each).get(key)).find(Boolean);
    const variable = found ?? this.unset.get(key) ?? { key, outside: this.secrets.variable(key) };
    if (!found) this.unset.set(key, variable);
    return variable;
  }

  /** Its name in a step. */
  use(variable: Variable): string {
    const { key, outside } = variable;
    // A secret is masked by its name, or else by a step of its own.
    if (outside && (isCredentialName(key) || !this.isSecret(key))) return outside;
    this.usage.read.add(variable);
    variable.name ??= this.names.take(key);
    return variable.name;
  }

  /** `held` are the variables whose present values a script may still use, so that their names must stay theirs. */
  write(scope: Scope, variable: Variable & { writer: number }, held?: Set<Variable>): string {
    const old = this.in(scope).get(variable.key);
    const name = (old && !held?.has(old) && old.name) || this.names.take(variable.key);
    this.in(scope).set(variable.key, Object.assign(variable, { name }));
    this.usage.written.add(name);
    return name;
  }

  /** Postman pastes a value as it is. One that does not `fit` a step's way of filling it in is written out. */
  paste(text: MarkedText, fits: (value: string) => boolean = () => true, within: string[] = []): MarkedText {
    const pasted = this.secrets.hide(text).replace(PLACEHOLDER, (_, key: string) => {
      if (key.startsWith("$")) return this.dynamic(key);
      if (within.includes(key)) untranslatable(`{{${key}}} holds itself`);
      const variable = this.find(key);
      const value = variable.value === undefined ? undefined : unmarked(asText(variable.value));
      if (value === undefined || (fits(value) && this.isPlain(value))) return mark(this.use(variable));
      if (variable.writer !== undefined) this.usage.read.add(variable);
      return this.paste(this.withoutAddress(this.secrets.at(key, value)), fits, [...within, key]);
    });
    if (/\{\{[\w.-]*\ufdd0[^{}"]*\}\}/.test(pasted)) untranslatable("a variable's name is made of another variable");
    return pasted.length > LONGEST_TEXT ? untranslatable("its variables make this text too long") : pasted;
  }

  /** A value that the background can give: it holds no variable, secret or address. */
  isPlain(value: string): boolean {
    return !/\{\{|^https?:\/\//.test(value) && !this.secrets.isIn(value);
  }

  withoutAddress(text: MarkedText): MarkedText {
    const { address } = this;
    return address && `${text}/`.startsWith(`${address}/`) ? mark("api.url") + text.slice(address.length) : text;
  }

  private dynamic(key: string): MarkedText {
    if (!FRESH.has(key)) this.usage.samples.add(`{{${key}}}`);
    return FRESH.get(key) ?? SAMPLES.get(key) ?? untranslatable(`nothing stands for {{${key}}}`);
  }
}
