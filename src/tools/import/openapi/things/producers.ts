import { unescape as percentDecode } from "node:querystring";
import type { DataNode } from "../../../../openapi/reading/data-node";
import type { Operation } from "../../../../openapi/reading/description";
import { resolved } from "../../../../openapi/reading/references";
import { MergedSchema } from "../../../../openapi/schema/merged";
import { labelOf } from "../../../../openapi/templates/names";
import { groupBy } from "../../../../text/group-by";
import { lowerCaseWords } from "../../../../text/names";
import { StepError } from "../../../../text/step-error";
import { isData, preferred, successOf } from "../content";
import { isSameNoun, keyFieldOf, nounOfKey } from "./keys";
import type { KeyGroup, PathParameter } from "./paths";
import { keyGroupsOf, nounOfSegment, patternOfPath } from "./paths";

/** An operation that makes a thing. */
export interface Producer {
  operation: Operation;
  /** The first is what the thing is called. */
  nouns: [string, ...string[]];
  /** Another producer with a shorter path makes a thing of the same name. */
  sharesName?: boolean;
  /** Where the response has the thing, and its fields. Undefined if the caller chooses the key, as the end of the path. */
  made?: { at: string[]; schema: MergedSchema; kind: DataNode | undefined };
}

/** Where the parameters of a group get their values. A field is undefined for a choice of the caller's, such as a format. */
export interface KeySource {
  producer: Producer;
  fields: (string[] | undefined)[];
}

const ENVELOPES = /^(?:data|result|item|value)$/;

const lastWordOf = (words: string): string => words.slice(words.lastIndexOf(" ") + 1);
const routeKey = (method: string, path: string): string => `${method} ${patternOfPath(path)}`;
const lastSegmentOf = ({ path }: Operation): string => patternOfPath(path).split("/").at(-1) ?? "";

/** The thing in an operation's success, and the named schema that it has. */
export function thingIn(operation: Operation): Producer["made"] {
  const content = preferred(successOf(operation)?.content ?? []);
  if (!content || !isData(content)) return undefined;
  const whole = new MergedSchema([content.schema]);
  const isEnvelope = ([key, nodes]: [string, DataNode[]]): boolean =>
    (whole.properties.size === 1 || (ENVELOPES.test(key) && !whole.properties.has("id"))) &&
    new MergedSchema(nodes).properties.size > 0;
  const [key, nodes] = [...whole.properties].find(isEnvelope) ?? [];
  const schema = nodes ? new MergedSchema(nodes) : whole;
  return schema.properties.size > 0 ? { at: key ? [key] : [], schema, kind: schema.references.targets[0] } : undefined;
}

/** Finds which operation makes what another needs, from paths, schemas and links alone. */
export class Producers {
  private readonly byRoute = new Map<string, Operation>();
  private readonly byOperation = new Map<Operation, Producer | undefined>();
  private readonly collections = new Set<string>();
  /** Those that can stand in for another path's own POST. */
  private readonly posts: Producer[] = [];
  private readonly chosen = new Map<Operation, Producer>();
  /** By the path of an item: the producer that links to it, and by each parameter's name, its field. */
  private readonly links = new Map<string, { producer: Producer; fields: Map<string, string[]> }>();

  /** Without `mayWrite`, nothing is made. */
  constructor(
    readonly operations: Operation[],
    private readonly mayWrite: boolean,
  ) {
    for (const operation of operations) {
      this.byRoute.set(routeKey(operation.method, operation.path), operation);
      for (const { collection } of ifReadable(() => keyGroupsOf(operation)) ?? []) this.collections.add(collection);
    }
    for (const operation of mayWrite ? operations.filter(({ method }) => method === "POST") : []) {
      const producer = ifReadable(() => this.readPost(operation));
      this.byOperation.set(operation, producer);
      if (
        producer &&
        (this.isCollection(operation) ||
          producer.nouns
            .slice(1)
            .some((noun) => isSameNoun(noun, producer.nouns[0]) || isSameNoun(noun, lastWordOf(producer.nouns[0]))) ||
          !producer.made?.kind)
      )
        this.posts.push(producer);
    }
    this.markSharedNames();
  }

  private markSharedNames(): void {
    const all = [...this.byOperation.values()].filter((each) => each !== undefined);
    const lengthOf = ({ operation }: Producer): number =>
      operation.path.split("{").length * 100 + operation.path.split("/").length;
    for (const sameNamed of groupBy(all, ({ nouns }) => nouns[0]).values())
      for (const producer of sameNamed.sort((left, right) => lengthOf(left) - lengthOf(right)).slice(1))
        producer.sharesName = true;
  }

  at(method: string, path: string): Operation | undefined {
    return this.byRoute.get(routeKey(method, path));
  }

  /** Undefined unless the operation makes something. */
  of(operation: Operation): Producer | undefined {
    return this.byOperation.get(operation) ?? this.withChosenKey(keyGroupsOf(operation).at(-1), operation);
  }

  /** The places that could give the group's values, the likeliest first. `path` is that of the operation that needs them. */
  sourcesOf(group: KeyGroup, path: string): KeySource[] {
    const { collection, item, parameters } = group;
    const link = this.links.get(item);
    const read = this.at("GET", item);
    const kind = read && thingIn(read)?.kind;
    const [first] = parameters as [PathParameter];
    const described = /^\w+/.exec(first.declared?.node.get("description").text ?? "")?.[0] ?? "";
    const nouns = [nounOfKey(parameters.at(-1)?.name ?? "") || group.noun, nounOfKey(described)];
    const own = this.byOperation.get(this.at("POST", collection) as Operation);
    const nearestFirst = (some: Producer[]): Producer[] => {
      const shared = ({ operation }: Producer): number => sharedKeys(operation.path, path);
      const needs = ({ operation }: Producer): number => operation.path.split("{").length;
      return some.sort((left, right) => shared(right) - shared(left) || needs(left) - needs(right));
    };
    const sourceIn = (producer: Producer, asked = parameters): KeySource[] => {
      const fields = asked.map((each) =>
        each.schema.values || !producer.made
          ? undefined
          : keyFieldOf(producer.made.schema, [...producer.nouns, group.noun], each),
      );
      return fields.some(Boolean) && fields.every((field, at) => field || asked[at]?.schema.values)
        ? [{ producer, fields }]
        : [];
    };
    const named = (noun: string): Producer[] =>
      nearestFirst(this.posts.filter(({ nouns }) => nouns.some((each) => isSameNoun(each, noun))));
    const chosen = this.withChosenKey(group);
    return [
      ...(link && parameters.every(({ name }) => link.fields.has(name))
        ? [{ producer: link.producer, fields: parameters.map(({ name }) => link.fields.get(name)) }]
        : []),
      ...[
        ...(own ? [own] : []),
        ...nearestFirst(this.posts.filter(({ made }) => kind && made?.kind === kind)),
        ...named(nouns[0] as string),
      ].flatMap((each) => sourceIn(each)),
      ...(parameters.length === 1
        ? named(nouns[1] as string).flatMap((each) => sourceIn(each, [{ ...first, name: described }]))
        : []),
      ...(chosen ? [{ producer: chosen, fields: [[]] }] : []),
    ];
  }

  /** For a field of a body such as `customerId`. */
  sourceOfField(name: string, schema: MergedSchema): KeySource | undefined {
    if (!/ id$/.test(lowerCaseWords(name))) return undefined;
    const producer = this.posts.find(({ nouns }) => nouns.some((noun) => isSameNoun(noun, nounOfKey(name))));
    const field = producer?.made && keyFieldOf(producer.made.schema, producer.nouns, { name, schema });
    return field && { producer, fields: [field] };
  }

  private isCollection({ path }: Operation): boolean {
    return this.collections.has(patternOfPath(path));
  }

  /** A POST may also answer with something that was there before, as a sign-in does. A clean-up must never delete that. */
  private readPost(operation: Operation): Producer | undefined {
    const [made, segment, success] = [thingIn(operation), lastSegmentOf(operation), successOf(operation)];
    const noun = nounOfSegment(segment);
    const isPlural = noun !== lowerCaseWords(segment);
    const label = made?.kind && lowerCaseWords(labelOf(made.kind));
    const isNamedSo = !label || isSameNoun(label, noun) || isSameNoun(lastWordOf(label), noun);
    const isNew =
      success?.status === "201" ||
      (isPlural && (this.isCollection(operation) || isNamedSo || success?.status === "202"));
    if (!made || !isNew || segment.includes("{")) return undefined;
    const prefersLabel = label && (isNamedSo || !this.isCollection(operation) || label.endsWith(noun));
    const producer: Producer = {
      operation,
      made,
      nouns: prefersLabel ? [label, noun] : [noun, ...(label ? [label] : [])],
    };
    for (const [, link] of success?.node.get("links").entries() ?? []) this.addLink(resolved(link), producer);
    return producer;
  }

  private addLink(link: DataNode, producer: Producer): void {
    const [id, reference = ""] = [link.get("operationId").text, link.get("operationRef").text];
    const path = percentDecode(reference.split("/").at(-2) ?? "").replaceAll("~1", "/");
    const target = this.operations.find((each) => (id ? each.node.get("operationId").text === id : each.path === path));
    const fields = link
      .get("parameters")
      .entries()
      .flatMap(([name, { text = "" }]): [string, string[]][] => {
        const field = /^\$response\.body#\/(.+)/.exec(text)?.[1]?.split("/").slice(producer.made?.at.length);
        return field ? [[name.replace(/^path\./, ""), field]] : [];
      });
    for (const { item, parameters } of target ? keyGroupsOf(target) : [])
      if (!this.links.has(item) && fields.some(([name]) => name === parameters.at(-1)?.name))
        this.links.set(item, { producer, fields: new Map(fields) });
  }

  /** A POST or a PUT on a thing's own path makes it, if the thing can be deleted there too. With `only`, no other operation counts. */
  private withChosenKey(group: KeyGroup | undefined, only?: Operation): Producer | undefined {
    const [parameter, other] = group?.parameters ?? [];
    if (
      !this.mayWrite ||
      !group ||
      other ||
      String(parameter?.schema.types ?? "string") !== "string" ||
      parameter?.schema.values
    )
      return undefined;
    const operation = this.at("POST", group.item) ?? this.at("PUT", group.item);
    if (
      !operation ||
      !this.at("DELETE", group.item) ||
      (this.at("POST", group.collection)?.responses.some(({ status }) => status === "201") &&
        !this.at("POST", group.item))
    )
      return undefined;
    if (only && only !== operation) return undefined;
    const known = this.chosen.get(operation) ?? { operation, nouns: [group.noun || "thing"] };
    this.chosen.set(operation, known);
    return known;
  }
}

/** How many parameters two paths have before they part. */
function sharedKeys(left: string, right: string): number {
  const [ours, theirs] = [left, right].map((path) => patternOfPath(path).split("/")) as [string[], string[]];
  const end = ours.findIndex((segment, index) => segment !== theirs[index]);
  return ours.slice(0, end < 0 ? undefined : end).filter((segment) => segment.includes("{")).length;
}

/** A schema that cannot be read is reported by its own operation. */
export function ifReadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof StepError) return undefined;
    throw error;
  }
}
