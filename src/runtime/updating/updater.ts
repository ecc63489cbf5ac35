import type { Location } from "../../contract/diagnostic";
import { headerLines } from "../../http/message";
import { asText } from "../../json/print";
import { isObject, isScalar, type Json, type JsonObject } from "../../json/value";
import type { Secrets } from "../../secrets/secrets";
import type { Variables } from "../../template/bind/variables";
import { type Head, RECORDED_HEADERS } from "../../template/edit/message";
import { revise } from "../../template/edit/revise";
import { sourceKey } from "../../template/edit/revision";
import { textFits } from "../../template/edit/text";
import { Known } from "../../template/infer/known";
import { isEmptyTemplate } from "../../template/syntax/parser";
import type { Source } from "../../template/syntax/source";
import { isCredentialName, MASK } from "../../text/credentials";
import type { Checker } from "../checks/checking";
import type { Exchange } from "../exchanges/exchange";
import type { HttpSession } from "../exchanges/http-session";
import type { Scope } from "../values/scope";
import { type Observation, saveObservations } from "./observations";

type Attempt = Omit<Observation, "pickleId" | "private" | "withheld" | "holds"> & {
  exchange: Exchange | undefined;
};

interface Running {
  scope: Scope;
  http: HttpSession;
  webhooks: { isWaiting: boolean };
  callers: readonly unknown[];
}

/** Notes what one scenario sees during `cucumber-contracts update`, and lets it go on past a contract that can be revised. */
export class Updater {
  /** By step. Under polling, only the last attempt counts. */
  private readonly attempts = new Map<string, Attempt>();

  constructor(private readonly folder: string) {}

  repairsFor(scenario: Running, step: Location): Checker["repairs"] {
    return (...args) => this.repairs(scenario, step, ...args);
  }

  /** True if the contract holds once it is revised. */
  private repairs(
    scenario: Running,
    step: Location,
    source: Source,
    given: Json,
    exchange?: Exchange,
    form?: "text" | "response",
  ): boolean {
    const { scope, http, webhooks, callers } = scenario;
    const isEmpty = form ? source.text.trim() === "" : isEmptyTemplate(source);
    // A poll or a listener waits for another message, and must not change the contract instead.
    const isWaiting = (exchange === http.latest ? http.poll !== undefined : webhooks.isWaiting) && !isEmpty;
    const read: JsonObject = {};
    const variables = remembering(scope.variables, read);
    // A defined scenario is revised from its own run. Where another uses it, it is only let through.
    const keep = (isStale: boolean): void => {
      if (callers.length === 0) this.attempts.set(sourceKey(step), attempt);
      else if (isStale) this.attempts.set(`called ${sourceKey(step)}`, { ...attempt, isCalled: true });
    };
    const [head, value, isText] = form === "response" && exchange ? takeApart(exchange) : [undefined, given, !!form];
    const attempt = {
      source,
      isText,
      head,
      exchange,
      step: sourceKey(step),
      ...this.contextOf(scenario, step, value, read, exchange),
    };
    // A full response records its own status, unless that is the server's fault.
    if (head && exchange?.statusCheck === "none" && exchange.response.status < 500) exchange.statusCheck = "held";
    if (form || isEmpty) {
      if (!isEmpty && !textFits(source, String(value), variables) && isWaiting) return false;
      keep(isEmpty || !textFits(source, String(value), variables));
      return true;
    }
    const library = { variables, definitions: scope.definitions };
    const known = new Known({ ...attempt.knowledge, variables: attempt.data.variables });
    const options = { isWithheld: () => false, isPrivate: () => false };
    const { revision, outcome } = revise(source, [{ value, known, library }], options);
    if (isWaiting && revision.sources.length + revision.left.length > 0) return false;
    keep(revision.sources.length > 0);
    for (const [name, saved] of outcome?.captures ?? []) scope.variables.set(name, saved, exchange);
    return outcome !== undefined;
  }

  /** Only now is it known which values are secret, and which statuses were expected. */
  finish(pickleId: string, secrets: Secrets): void {
    const hide = (text: string): string => secrets.rawText(text).replaceAll(MASK, "...");
    const observations = Array.from(this.attempts.values(), ({ exchange, ...attempt }): Observation => {
      const { data, head, isText, source } = attempt;
      const [keys, texts] = [new Set<string>(), new Set<string>()];
      collectTexts(data.value, keys, texts);
      const holds = isText && !head && textFits(source, data.value as string, new Map(Object.entries(data.read)));
      return {
        ...attempt,
        pickleId,
        holds,
        data: isText ? { ...data, value: hide(data.value as string) } : data,
        head: head && { ...head, headers: head.headers.map(([name, value]) => [name, hide(value)]) },
        private: [...keys, ...texts].filter((text) => secrets.rawText(text) !== text),
        withheld: [...keys].filter((key) => secrets.isSecretField(key) || isCredentialName(key)),
        unexpected: exchange && !isExpected(exchange) ? exchange.statusLine : undefined,
      };
    });
    saveObservations(this.folder, observations);
  }

  private contextOf(
    { scope, http }: Running,
    step: Location,
    value: Json,
    read: JsonObject,
    exchange: Exchange | undefined,
  ): Pick<Observation, "data" | "knowledge" | "shapes"> {
    const { variables, definitions } = scope;
    // What came from this very response would only be compared with itself.
    const isEarlier = (name: string): boolean => !exchange || variables.originOf(name) !== exchange;
    const names = [...Object.keys(scope.project.settings.variables), ...variables.own().map(([name]) => name)].filter(
      isEarlier,
    );
    const url = http.knownApiUrl;
    const id = isObject(value) ? (value.id ?? value._id) : undefined;
    const own = Object.fromEntries(names.map((name) => [name, variables.get(name) ?? null]));
    if (variables.unique) own.unique ??= variables.unique;
    if (url) read.api = variables.get("api") as Json;
    return {
      data: { value, read, variables: own },
      knowledge: {
        saved: names.filter((name) => variables.originOf(name) !== undefined),
        api: url ? { url, host: new URL(url).host } : undefined,
        uniques: [...http.state.uniques, ...(variables.unique ? [variables.unique] : [])],
        isError: exchange && exchange.response.status >= 400,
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
  return { get, keys: () => variables.keys(), onEnvironment: (name, value) => variables.onEnvironment?.(name, value) };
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
