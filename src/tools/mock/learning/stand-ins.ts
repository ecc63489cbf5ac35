import type { Segment } from "../../../json/path";
import { asText } from "../../../json/print";
import { isObject, type Json, type JsonObject, mapScalars } from "../../../json/value";
import type { Conversation } from "../../../runtime/exchanges/conversation";
import type { Exchange } from "../../../runtime/exchanges/exchange";
import { ScenarioVariables } from "../../../runtime/values/variables";
import { supportProject } from "../../../support/project";
import { isCredentialName } from "../../../text/credentials";
import { SAMPLE_HOST } from "../call";
import type { Reference } from "./needs";

const FIRST_STAND_IN = 7_300_001;
const CLOCKS = ["now", "today"];

/** A scenario's variables while it is played in memory. What only a real run could know gets a stand-in. */
export class PlayedVariables extends ScenarioVariables {
  readonly standIns: string[] = [];
  /** The secrets and environment variables that the scenario has touched. */
  readonly confidential = new Set<string>();
  /** Names that no step sets. */
  readonly unset = new Set<string>();
  /** Those that the sessions in use have set. */
  readonly inherited = new Map<string, Json>();
  readsClock = false;
  private readonly environment = new Map<string, string>();

  constructor(
    private readonly of: Conversation,
    private readonly references: Reference[],
  ) {
    super(supportProject, of, of.secrets);
  }

  override get(name: string): Json | undefined {
    if (name === "env") return this.environmentView();
    if (name === "random") return { uuid: this.standIn("00000000-0000-4000-8000-00000") };
    const own = super.get(name);
    const value = own === undefined ? this.inherited.get(name) : own;
    if (value !== undefined) {
      if (!this.originOf(name) && (isCredentialName(name) || this.of.secrets.isSecretField(name))) this.confide(value);
      return value;
    }
    this.readsClock ||= CLOCKS.includes(name);
    if (CLOCKS.includes(name)) return undefined;
    this.unset.add(name);
    this.set(name, this.completed(name));
    return super.get(name);
  }

  override setSecret(name: string, value: Json, from?: Exchange): void {
    if (!from) this.confide(value);
    super.setSecret(name, value, from);
  }

  confide(value: Json): void {
    mapScalars(value, (scalar) => scalar && scalar !== true && this.confidential.add(asText(scalar)));
  }

  /** The value, with a stand-in for each part of it that the scenario uses and that it lacks. */
  completed(name: string, value?: Json): Json {
    const fill = (known: Json | undefined, [key, ...rest]: Segment[], isLink: boolean): Json => {
      if (key === undefined)
        return known !== undefined ? known : isLink ? `http://${SAMPLE_HOST}` : Number(this.standIn());
      if (typeof key === "string")
        return { ...(isObject(known) && known), [key]: fill((known as JsonObject)?.[key], rest, isLink) };
      const items = Array.isArray(known) ? known : [];
      return Array.from({ length: Math.max(items.length, key + 1) }, (_, index) =>
        index === key ? fill(items[index], rest, isLink) : (items[index] ?? {}),
      );
    };
    const uses = this.references.filter((reference) => reference.name === name);
    const filled = uses.reduce<Json | undefined>((known, { segments, isLink }) => fill(known, segments, isLink), value);
    return filled ?? Number(this.standIn());
  }

  private standIn(prefix = ""): string {
    this.standIns.push(prefix + (FIRST_STAND_IN + this.standIns.length));
    return this.standIns.at(-1) as string;
  }

  /** A variable that is set tells one caller's credentials from another's. Neither kind is ever served. */
  private environmentView(): JsonObject {
    const read = (name: string): string => {
      const isLink = this.references.some((use) => use.name === "env" && use.segments[0] === name && use.isLink);
      const value = isLink
        ? `http://${SAMPLE_HOST}`
        : (this.environment.get(name) ?? process.env[name] ?? this.standIn());
      this.environment.set(name, value);
      if (!isLink) this.confide(value);
      return value;
    };
    return new Proxy(
      {},
      {
        get: (_, name) => read(String(name)),
        getOwnPropertyDescriptor: () => ({ configurable: true, enumerable: true }),
      },
    );
  }
}
