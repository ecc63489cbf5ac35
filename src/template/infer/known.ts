import { isNumber } from "../../json/number";
import { formatSegment } from "../../json/path";
import { asText } from "../../json/print";
import { isScalar, type Json } from "../../json/value";
import { addTo } from "../../text/group-by";
import { lowerCaseWords } from "../../text/names";
import { escapeRegExp } from "../../text/words";
import { generatedParts, isGenerated, isIdentifier } from "./generated";
import { hints, nounOf, type Place } from "./names";
import { isGap, type Part, splitParts } from "./parts";

/** What a scenario knew when it got a response. */
export interface Knowledge {
  variables?: Record<string, Json>;
  /** The variables that were taken from a response. */
  saved?: string[];
  api?: { url: string; host: string };
  /** The path that was asked for. */
  path?: string;
  /** The text of the scenario's steps. */
  written?: string;
  /** The values of `${unique}` in the scenario and in the defined steps that it has used. */
  uniques?: string[];
  /** The response has a status of 400 or above. */
  isError?: boolean;
  /** Set if the response reports a new thing: its id, or "" if it has none. */
  newId?: string;
}

interface Entry {
  /** As it is written in `${…}`. */
  variable: string;
  value: Json;
  /** It is generated, so whatever equals it is it. */
  isUnique: boolean;
  /** For a short id, the kind of thing that it names: "post" for postId, and "" for id. */
  idOf?: string;
  /** For a time, which others may equal by chance: whether the field of this name is sure to hold that very time. */
  isTimeOf?(key: string): boolean;
}

const MOST_ENTRIES = 500;
const SHORTEST_ECHO = 12;
const ID = /^(.*?) ?\bid$/;
const TIME = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d\S*)?$/;
/** What a variable for an id may be called without saying what it is the id of. */
const UNNAMED = /^(?:|new|created|saved|first|second|last|my|the)$/;

/** Tells which variable a value came from. There is one for each response, so it also tells the samples apart. */
export class Known {
  private readonly byText = new Map<string, Entry[]>();
  private readonly inText = new Map<string, Part[]>();
  private readonly finder: RegExp | undefined;

  constructor(readonly knowledge: Knowledge = {}) {
    const { variables = {}, saved = [], api, uniques = [] } = knowledge;
    if (api) {
      this.inText.set(api.url, [{ variable: "api.url" }]).set(`//${api.host}`, ["//", { variable: "api.host" }]);
      if (/:\d+$/.test(api.host)) this.inText.set(api.host, [{ variable: "api.host" }]);
    }
    // Breadth first, so that the shortest name for a value comes first.
    const queue = Object.entries(variables).map(([name, value]) => ({
      name,
      variable: name,
      key: name,
      holder: "",
      value,
    }));
    for (const { name, variable, key, holder, value } of queue) {
      if (isScalar(value)) {
        const isWhole = variable === name;
        const isUnique = (isWhole ? isGenerated : isIdentifier)(value, key) || isMadeUpName(value, uniques);
        const noun = ID.exec(lowerCaseWords(key))?.[1];
        const idOf = isWhole ? (noun ?? nounOf(name)) : noun === "" ? nounOf(holder) : noun;
        // A time that the scenario chose is sent back. One that it saved is meant only for the field that it is named for.
        const isTimeOf = (field: string): boolean =>
          isWhole &&
          (!saved.includes(name) ||
            lowerCaseWords(field).startsWith(lowerCaseWords(name)) ||
            lowerCaseWords(name).endsWith(lowerCaseWords(field)));
        const isTime = TIME.test(asText(value)) || (isNumber(value) && hints(key, "time"));
        this.add(
          {
            variable,
            value,
            isUnique,
            idOf: saved.includes(name) || !isWhole ? idOf : undefined,
            isTimeOf: isTime ? isTimeOf : undefined,
          },
          saved.includes(name) || !isWhole,
        );
        continue;
      }
      // The place of an item in a list is not to be relied on.
      for (const [inner, item] of Array.isArray(value) ? [] : Object.entries(value)) {
        if (queue.length > MOST_ENTRIES || !/^[\w -]+$/.test(inner) || isGenerated(inner, "")) continue;
        queue.push({
          name,
          variable: variable + formatSegment(inner),
          key: inner,
          holder: nounOf(key) ? key : holder,
          value: item,
        });
      }
    }
    for (const unique of uniques) if (!this.inText.has(unique)) this.inText.set(unique, [{ pattern: "[a-z0-9]{8}" }]);
    const longestFirst = [...this.inText.keys()].sort((left, right) => right.length - left.length);
    const bounded = longestFirst.map((text) => (/^\w/.test(text) ? "(?<![A-Za-z\\d])" : "") + escapeRegExp(text));
    this.finder = bounded.length > 0 ? new RegExp(`(?:${bounded.join("|")})(?![A-Za-z\\d]|[:.]\\d)`, "g") : undefined;
  }

  /** The last word of the path that is no id. */
  get noun(): string {
    const words = (this.knowledge.path ?? "").split("/").filter((word) => /^[_a-z][a-z_-]*$/i.test(word));
    return words.map(nounOf).findLast(Boolean) ?? "";
  }

  /** What the scenario spells out was not generated, however it looks. A short text may be there by chance. */
  isWritten(text: string): boolean {
    return text.length >= SHORTEST_ECHO && this.knowledge.written?.includes(text) === true;
  }

  /** How to write the value as a variable. One that `hasVaried` with the samples needs no other proof. */
  spellingsOf(value: Json, place: Place, hasVaried: boolean): string[] {
    const text = asText(value);
    const noun = ID.exec(lowerCaseWords(place.key))?.[1];
    const isMeant = ({ variable, isUnique, idOf, isTimeOf }: Entry): boolean => {
      if (this.isSentAs(place.key, variable)) return true;
      if (isTimeOf && !isTimeOf(place.key)) return false;
      if (isUnique || (hasVaried && (noun !== undefined || !isNumber(value)))) return true;
      if (noun === undefined || idOf === undefined) return false;
      if (noun !== "" || place.holder !== "") return idOf === (noun || nounOf(place.holder));
      if (this.knowledge.newId !== undefined) return false;
      const isAskedFor = this.knowledge.path?.endsWith(`/${text}`) === true;
      return idOf === this.noun || (isAskedFor && UNNAMED.test(idOf));
    };
    return (this.byText.get(text) ?? []).filter(isMeant).map(({ variable, value: held }) => {
      if (typeof value === "string") return typeof held === "string" ? `\${${variable}}` : `"\${${variable}}"`;
      return isNumber(held) ? `\${${variable}}` : `Number(\${${variable}})`;
    });
  }

  /** Whether the scenario itself gives this variable to a field or a parameter of this name, as in `userId: ${me.id}`. */
  private isSentAs(key: string, variable: string): boolean {
    const pair = `(?<![\\w-])${escapeRegExp(key)}["']?\\s*[:=]\\s*["']?\\$\\{${escapeRegExp(variable)}\\}`;
    return key !== "" && new RegExp(pair).test(this.knowledge.written ?? "");
  }

  /** The text, with variables for the generated values in it, and for short ids in an address. */
  partsOf(text: string): Part[] {
    const parts = this.finder ? splitParts([text], this.finder, (found) => this.inText.get(found)) : [text];
    return splitParts(parts, /\/[a-z_-]+\/\d+(?![\w.-])/gi, (found) => {
      const [, collection = "", id = ""] = found.split("/");
      const entry = this.byText.get(id)?.find(({ idOf }) => idOf === "" || idOf === nounOf(collection));
      const isNew = id === this.knowledge.newId && (nounOf(collection) === this.noun || !entry);
      const part = isNew ? { pattern: "\\d+" } : entry && { variable: entry.variable };
      return part && [`/${collection}/`, part];
    });
  }

  private add(entry: Entry, isFromResponse: boolean): void {
    const { variable, value, isUnique } = entry;
    if (typeof value !== "string" && !isNumber(value)) return;
    const text = asText(value);
    addTo(this.byText, text, entry);
    if (
      isUnique &&
      !(entry.isTimeOf && isFromResponse) &&
      text.length >= 6 &&
      text.length < 200 &&
      !this.inText.has(text)
    )
      this.inText.set(text, [{ variable }]);
  }
}

/** A name with a generated part, such as "repo-3db6403c". Whatever else has it is about the same thing. */
function isMadeUpName(value: Json, uniques: string[]): boolean {
  if (typeof value !== "string" || TIME.test(value)) return false;
  return (
    uniques.some((unique) => value.includes(unique)) ||
    (/^[\w.@/-]+$/.test(value) && value.split(/[.@/]/).some((word) => generatedParts([word], "id").some(isGap)))
  );
}

/** A value, with what was known when it came. */
export interface Seen<Value extends Json = Json> {
  value: Value;
  known: Known;
}

export function valuesOf<Value extends Json>(seen: Seen<Value>[]): Value[] {
  return seen.map(({ value }) => value);
}

/** A value that came from no scenario. */
export function unknown<Value extends Json>(value: Value): Seen<Value> {
  return { value, known: NOTHING };
}

const NOTHING = new Known();
