import type { FeatureStep } from "../../contract/feature-step";
import { headerLines } from "../../http/message";
import { asText } from "../../json/print";
import { isObject, isScalar, type Json, type JsonObject } from "../../json/value";
import { MASK } from "../../secrets/spellings";
import type { Variables } from "../../template/bind/variables";
import { type Head, RECORDED_HEADERS } from "../../template/edit/message";
import { revise } from "../../template/edit/revise";
import { sourceKey } from "../../template/edit/revision";
import { textFits } from "../../template/edit/text";
import { Known } from "../../template/infer/known";
import { isEmptyTemplate } from "../../template/syntax/parser";
import type { Source } from "../../template/syntax/source";
import { isCredentialName } from "../../text/credentials";
import type { Conversation } from "../exchanges/conversation";
import type { Exchange } from "../exchanges/exchange";
import type { Scope } from "../values/scope";
import { leaveSightings, type Sighting } from "./sightings";

type Attempt = Omit<Sighting, "pickleId" | "step" | "private" | "withheld" | "holds"> & {
  exchange: Exchange | undefined;
};

/** Notes what one scenario sees during `cucumber-contracts update`, and lets it go on past a contract that can be revised. */
export class Updater {
  /** By step. Under polling, only the last attempt counts. */
  private readonly attempts = new Map<string, Attempt>();

  constructor(
    private readonly conversation: Conversation,
    private readonly scope: Scope,
    private readonly folder: string,
  ) {}

  /** True if the contract holds once it is revised. */
  repairs(step: FeatureStep, source: Source, given: Json, exchange?: Exchange, form?: "text" | "response"): boolean {
    const isEmpty = form ? source.text.trim() === "" : isEmptyTemplate(source);
    // A poll waits for the response to change, and must not change the contract instead.
    const isWaiting = this.conversation.poll !== undefined && !isEmpty;
    const read: JsonObject = {};
    const variables = remembering(this.scope.variables, read);
    const [head, value, isText] = form === "response" && exchange ? takeApart(exchange) : [undefined, given, !!form];
    const attempt = { source, isText, head, exchange, ...this.circumstances(step, value, read, exchange) };
    // A full response records its own status, unless that is the server's fault.
    if (head && exchange?.statusCheck === "none" && exchange.response.status < 500) exchange.statusCheck = "held";
    if (form || isEmpty) {
      if (!isEmpty && !textFits(source, String(value), variables) && isWaiting) return false;
      this.attempts.set(sourceKey(step), attempt);
      return true;
    }
    const library = { variables, definitions: this.scope.definitions };
    const known = new Known({ ...attempt.knowledge, variables: attempt.data.variables });
    const options = { isWithheld: () => false, isPrivate: () => false };
    const { revision, outcome } = revise(source, [{ value, known, library }], options);
    if (isWaiting && revision.sources.length + revision.left.length > 0) return false;
    this.attempts.set(sourceKey(step), attempt);
    for (const [name, saved] of outcome?.captures ?? []) this.scope.variables.set(name, saved, exchange);
    return outcome !== undefined;
  }

  /** Only now is it known which values are secret, and which statuses were expected. */
  finish(pickleId: string): void {
    const secrets = this.conversation.masks();
    const hide = (text: string): string => secrets.text(text).replaceAll(MASK, "...");
    const sightings = Array.from(this.attempts, ([step, { exchange, ...attempt }]): Sighting => {
      const { data, head, isText, source } = attempt;
      const [keys, texts] = [new Set<string>(), new Set<string>()];
      collectTexts(data.value, keys, texts);
      const holds = isText && !head && textFits(source, data.value as string, new Map(Object.entries(data.read)));
      return {
        ...attempt,
        pickleId,
        step,
        holds,
        data: isText ? { ...data, value: hide(data.value as string) } : data,
        head: head && { ...head, headers: head.headers.map(([name, value]) => [name, hide(value)]) },
        private: [...keys, ...texts].filter((text) => secrets.text(text) !== text),
        withheld: [...keys].filter((key) => secrets.isSecretField(key) || isCredentialName(key)),
        unexpected: exchange && !isExpected(exchange) ? exchange.statusLine : undefined,
      };
    });
    leaveSightings(this.folder, sightings);
  }

  private circumstances(
    step: FeatureStep,
    value: Json,
    read: JsonObject,
    exchange: Exchange | undefined,
  ): Pick<Sighting, "data" | "knowledge" | "shapes"> {
    const { variables, definitions } = this.scope;
    // What came from this very response would only be compared with itself.
    const isEarlier = (name: string): boolean => !exchange || variables.originOf(name) !== exchange;
    const names = [
      ...Object.keys(this.scope.project.settings.variables),
      ...variables.own().map(([name]) => name),
    ].filter(isEarlier);
    const url = this.conversation.knownApiUrl;
    const id = isObject(value) ? (value.id ?? value._id) : undefined;
    const own = Object.fromEntries(names.map((name) => [name, variables.get(name) ?? null]));
    if (url) read.api = variables.get("api") as Json;
    return {
      data: { value, read, variables: own },
      knowledge: {
        saved: names.filter((name) => variables.originOf(name) !== undefined),
        api: url ? { url, host: new URL(url).host } : undefined,
        path: exchange && new URL(exchange.request.url).pathname,
        newId: exchange?.response.status === 201 ? asText(id ?? "") : undefined,
      },
      shapes: definitions
        .names()
        .flatMap((name) => definitions.shape(name) ?? [])
        .filter(({ file }) => file === step.file),
    };
  }
}

/** A view that keeps each value as it first read it. */
function remembering(variables: Variables, read: JsonObject): Variables {
  const get = (name: string): Json | undefined => {
    const value = Object.hasOwn(read, name) ? read[name] : variables.get(name);
    if (value !== undefined) read[name] = value;
    return value;
  };
  return { get, keys: () => variables.keys() };
}

function takeApart(exchange: Exchange): [head: Head, body: Json, isText: boolean] {
  const { statusLine, response } = exchange;
  const linesOf = (name: string): Head["headers"] => headerLines(response.headers, name).map((line) => [name, line]);
  const isData = response.body.length > 0 && (exchange.isDataType || !isScalar(exchange.dataIfAny() ?? null));
  return [
    { statusLine, headers: RECORDED_HEADERS.flatMap(linesOf) },
    isData ? exchange.data() : exchange.text(),
    !isData,
  ];
}

function isExpected({ statusCheck, response }: Exchange): boolean {
  return statusCheck === "held" || (statusCheck === "none" && response.status < 300);
}

function collectTexts(value: Json, keys: Set<string>, texts: Set<string>): void {
  if (isScalar(value)) texts.add(asText(value));
  else for (const item of Object.values(value)) collectTexts(item, keys, texts);
  if (isObject(value)) for (const key of Object.keys(value)) keys.add(key);
}
