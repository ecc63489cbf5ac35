import type { Operation } from "../../../../openapi/reading/description";
import { MergedSchema } from "../../../../openapi/schema/merged";
import { getOrAdd } from "../../../../text/group-by";
import { isData, preferred } from "../content";
import type { KeyGroup, PathParameter } from "./paths";
import { keyGroupsOf, patternOfPath } from "./paths";
import type { KeySource, Producer, Producers } from "./producers";

/** What an operation needs before its request, and the values that it then sends. */
export interface Needs {
  /** Each comes after those that it needs itself. */
  things: Producer[];
  /** By the name of a path parameter, and of a body's field. */
  parameters: Map<string, KeyValue>;
  fields: Map<string, KeyValue>;
  /** The thing that the path ends with, or is below. Undefined unless the scenario makes it. */
  subject?: { source: KeySource; group: KeyGroup };
  /** All that the path names is the scenario's own. */
  isOwn: boolean;
}

/** A field of a thing that is made, or else a variable for the user to set. */
export type KeyValue = { producer: Producer; field: string[] } | { group: KeyGroup; parameter: PathParameter };

const LONGEST_CHAIN = 6;

export class NeedsFinder {
  private readonly known = new Map<Operation, Needs>();
  private readonly underWay = new Set<Operation>();

  /** `isGiven` tells the parameters that the user has given a value. */
  constructor(
    readonly producers: Producers,
    private readonly isGiven: (group: KeyGroup, parameter: PathParameter) => boolean,
  ) {}

  of(operation: Operation): Needs {
    return getOrAdd(this.known, operation, () => {
      this.underWay.add(operation);
      try {
        return this.find(operation);
      } finally {
        this.underWay.delete(operation);
      }
    });
  }

  /** What the operation makes. A PUT on a key that another operation makes only joins the two. */
  producerAt(operation: Operation): Producer | undefined {
    const producer = this.producers.of(operation);
    return producer?.made || this.of(operation).subject?.source.producer === producer ? producer : undefined;
  }

  private find(operation: Operation): Needs {
    const needs: Needs = { things: [], parameters: new Map(), fields: new Map(), isOwn: false };
    const isOwnKey = ({ producer }: KeySource): boolean => producer.operation === operation && !producer.made;
    const isUsable = (source: KeySource): boolean =>
      isOwnKey(source) ||
      (!this.underWay.has(source.producer.operation) &&
        this.of(source.producer.operation).things.length < LONGEST_CHAIN);
    const add = (source: KeySource): void => {
      if (!isOwnKey(source))
        needs.things = [...new Set([...needs.things, ...this.of(source.producer.operation).things, source.producer])];
    };

    let areAllMade = true;
    for (const group of keyGroupsOf(operation)) {
      const isGiven = group.parameters.some((parameter) => this.isGiven(group, parameter));
      const source = isGiven ? undefined : this.producers.sourcesOf(group, operation.path).find(isUsable);
      for (const [index, parameter] of group.parameters.entries()) {
        const field = source?.fields[index];
        needs.parameters.set(
          parameter.name,
          source && field ? { producer: source.producer, field } : { group, parameter },
        );
      }
      if (source) add(source);
      areAllMade &&= source !== undefined;
      needs.subject = source && { source, group };
      const isMadeHere =
        source !== undefined && patternOfPath(source.producer.operation.path).startsWith(group.collection);
      needs.isOwn = areAllMade || isMadeHere;
    }

    const content = preferred(operation.body);
    const body = new MergedSchema(content && isData(content) ? [content.schema] : []);
    for (const name of body.required) {
      const source = this.producers.sourceOfField(name, new MergedSchema(body.properties.get(name) ?? []));
      if (!source || !isUsable(source)) continue;
      add(source);
      needs.fields.set(name, { producer: source.producer, field: source.fields[0] ?? [] });
    }
    return needs;
  }
}
