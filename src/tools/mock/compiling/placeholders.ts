import type { Segment } from "../../../json/path";
import { childOf } from "../../../json/path";
import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { isObject, mapScalars } from "../../../json/value";
import type { VariableUse } from "../../../plan/uses";
import { getOrAdd } from "../../../text/group-by";
import { SAMPLE_ORIGIN } from "../request";

const FIRST_PLACEHOLDER = 7_300_001;
const CLOCKS = ["now", "today", "timestamp"];

/** The values that stand for what only a real run knows, while one contract is played in memory. */
export class Placeholders {
  readonly all: string[] = [];
  /** The secrets and environment variables that the contract has touched. */
  readonly confidential = new Set<string>();
  /** By name, the variables that no step sets. */
  readonly unset = new Map<string, Json>();
  readsClock = false;
  private readonly environment = new Map<string, string>();

  constructor(private readonly uses: VariableUse[]) {}

  readonly valueOf = (name: string): Json | undefined => {
    if (name === "env") return this.environmentView();
    if (name === "random") return { uuid: this.next("00000000-0000-4000-8000-00000"), integer: 7 };
    if (name === "unique") return this.next("u");
    this.readsClock ||= CLOCKS.includes(name);
    return CLOCKS.includes(name) ? undefined : getOrAdd(this.unset, name, () => this.completed(name));
  };

  markConfidential(value: Json): void {
    mapScalars(value, (scalar) => scalar && scalar !== true && this.confidential.add(asText(scalar)));
  }

  /** The value, with a placeholder for each part of it that the contract uses and that it lacks. */
  completed(name: string, value?: Json): Json {
    const fill = (known: Json | undefined, [key, ...rest]: Segment[], isLink: boolean): Json => {
      if (key === undefined) return known !== undefined ? known : isLink ? SAMPLE_ORIGIN : Number(this.next());
      if (typeof key === "string")
        return { ...(isObject(known) && known), [key]: fill(childOf(known, key), rest, isLink) };
      const items = Array.isArray(known) ? known : [];
      return Array.from({ length: Math.max(items.length, key + 1) }, (_, index) =>
        index === key ? fill(items[index], rest, isLink) : (items[index] ?? {}),
      );
    };
    const uses = this.uses.filter((use) => use.name === name);
    return (
      uses.reduce<Json | undefined>((known, { segments, startsUrl }) => fill(known, segments, startsUrl), value) ??
      Number(this.next())
    );
  }

  next(prefix = ""): string {
    this.all.push(prefix + (FIRST_PLACEHOLDER + this.all.length));
    return this.all.at(-1) as string;
  }

  /** A variable that is set tells one caller's credentials from another's. Neither kind is ever served. */
  private environmentView(): JsonObject {
    const read = (name: string): string => {
      if (this.uses.some((use) => use.name === "env" && use.segments[0] === name && use.startsUrl))
        return SAMPLE_ORIGIN;
      const value = getOrAdd(this.environment, name, () => process.env[name] ?? this.next());
      this.markConfidential(value);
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
