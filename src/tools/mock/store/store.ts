import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { fingerprint, isObject, typeOf } from "../../../json/value";
import { looksLikeIdentifier } from "../../../plan/route";
import { hashOf } from "../../../template/example/place";
import { groupBy } from "../../../text/group-by";
import { singularOf } from "../../../text/names";
import { once } from "../../../text/once";
import { differencesInRequest, isCredential } from "../matching/differences";
import { errorTriggersOf, fatalAmong, hasLikeTrigger, hasTrigger } from "../matching/error-triggers";
import { StubIndex } from "../matching/stub-index";
import { marker, plainName, substitutedIn } from "../replies/substitute";
import type { MockRequest } from "../request";
import { SAMPLE_HOST } from "../request";
import { RouteTree } from "../route-tree";
import type { Reply, Stub } from "../stub";
import { ANY, isNotFound, isRefusal } from "../stub";
import type { Collection, View } from "./collections";
import { sampleRowOf } from "./collections";
import { replyShowing, rowAfter } from "./effects";
import { Lister } from "./list";
import { RowSchema } from "./schema";
import { keySubstitutions, seedOf } from "./seed";
import type { Table } from "./tables";
import { Tables } from "./tables";
import type { RowFinder } from "./writes";
import { changedRow, fieldsToStore, newRow, WriteRefusal } from "./writes";

/** What the store makes of a request. Without a reply, a stub or a cause, it leaves the request to the stubs. */
export type StoreAnswer =
  { reply: Reply; stub?: Stub } | { refusal: Stub } | { cause: string; stub?: Stub } | undefined;

interface Resource {
  schema: RowSchema;
  lister: Lister;
  /** The names of the collections directly below a row. */
  nested: string[];
  /** Some contract on its path, or below it, expects a 404. */
  hasNotFound: boolean;
}

/** One of the collections that a path leads through. `row` is undefined if the path ends at the collection, or names no row of it. */
interface PathLevel {
  resource: Resource;
  path: string[];
  table: Table;
  key?: string;
  row?: JsonObject;
}

const FIRST_SERIAL = 1001;
/** Two things may share anything else. */
const IDENTIFYING = /^(?:e?mail|(?:user)?name|login|slug|code|sku|key|handle|title)$/;

/** The rows of the collections, which requests read and change. */
export class Store {
  private tables = new Tables();
  private serial = FIRST_SERIAL;
  private resources = new RouteTree<() => Resource>();
  private stubIndex = new StubIndex();
  /** The paths of the collections that have no parent, by what one of their rows is called. */
  private topLevel = new Map<string, string[]>();

  use(collections: Collection[], stubIndex: StubIndex): void {
    [this.resources, this.stubIndex] = [new RouteTree(), stubIndex];
    const paths = collections.map(({ pattern }) => pattern).filter((pattern) => !pattern.includes(ANY));
    this.topLevel = new Map(paths.map((path) => [singularOf(plainName(path.at(-1))), path]));
    const children = groupBy(collections, ({ pattern }) => pattern.slice(0, -2).join("\0"));
    for (const collection of collections)
      this.resources.at(collection.pattern, () =>
        once(() => {
          const schema = new RowSchema(collection);
          const nested = (children.get(collection.pattern.join("\0")) ?? []).map(
            ({ pattern }) => pattern.at(-1) as string,
          );
          return { schema, lister: new Lister(schema), nested, hasNotFound: collection.stubs.some(isNotFound) };
        }),
      );
    this.tables.dropUnchanged();
  }

  reset(): void {
    [this.tables, this.serial] = [new Tables(), FIRST_SERIAL];
  }

  readonly isKey = (value: Json): boolean => this.tables.hasKey(asText(value));

  answer(call: MockRequest): StoreAnswer {
    const levels = this.levelsOf(call.method, call.parts.path);
    const last = levels.at(-1);
    if (!last) return undefined;
    const [{ path }, { resource, key, row }] = [call.parts, last];
    const { collection } = resource.schema;
    const isOnRow = key !== undefined && path.length === last.path.length + 1;
    const views =
      isOnRow || key === undefined
        ? collection.operations.get(isOnRow ? `${call.method} row` : call.method)
        : undefined;
    // With no contract for an unknown key, a contract for another key may still fit.
    if (key !== undefined && !row && !resource.hasNotFound && !last.table.deleted.has(key)) return undefined;
    const stubs = this.stubIndex.find(call);
    const isCleanUp = isOnRow && call.method === "DELETE" && collection.isCleanedUp;
    if (!views && stubs.length === 0 && !isCleanUp) return undefined;

    const ofCredentials = stubs.find(
      (stub) => [401, 403].includes(stub.reply.status) && this.isTriggered(stub, call, resource),
    );
    if (ofCredentials) return { refusal: ofCredentials };
    if (views?.every(({ stub }) => this.lacksCredentials(stub, call))) return undefined;
    if (key !== undefined && !row) return this.notFound(last, call, stubs);
    if (!views) return isCleanUp ? this.remove(last, { status: 204, headers: {} }) : undefined;
    const refusal = stubs.find(
      (stub) => isRefusal(stub.reply) && !isNotFound(stub) && this.isTriggered(stub, call, resource),
    );
    if (refusal) return { refusal };
    // A success of another form, such as a count in place of the list, is not the store's to give.
    const isOther = ({ call: sample, reply, pattern }: Stub): boolean =>
      !isRefusal(reply) &&
      pattern.length === path.length &&
      Object.keys(sample.parts.query).some(
        (name) => !views.some(({ stub }) => name in stub.call.parts.query) && name in call.parts.query,
      );
    if (stubs.some((stub) => isOther(stub) && !views.some((view) => view.stub.key === stub.key))) return undefined;
    if (key === undefined && call.method === "GET")
      return (
        resource.lister.answer(call, [...last.table.rows.values()]) ?? {
          cause: "A row of the mock does not fit the contract.",
          stub: views[0]?.stub,
        }
      );
    return this.onRow(last, call, this.viewFor(views, call, resource), stubs);
  }

  /** Lets a write that a stub has answered change the row that it is below. Gives the reply, with that row if it shows one. */
  applyEffects(stub: Stub, call: MockRequest, reply: Reply): Reply {
    const level = this.levelsOf(call.method, call.parts.path).findLast(({ row }) => row);
    if (!level?.row) return reply;
    const { schema } = level.resource;
    const row = rowAfter(schema, level.row, stub, call, reply);
    if (row) this.tables.set(level.table, level.key as string, row, stub.bytes + call.bytes);
    return replyShowing(schema, row ?? level.row, stub, reply);
  }

  private readonly findRow: RowFinder = (noun, key) => {
    const pattern = this.topLevel.get(plainName(noun));
    return pattern && this.levelsOf("GET", [...pattern, asText(key)]).at(-1)?.row;
  };

  /** The collections that a path leads through. It ends early at a key that no row has. */
  private levelsOf(method: string, path: string[]): PathLevel[] {
    const levels: PathLevel[] = [];
    for (let length = 1; length <= path.length; length++) {
      const [own, key, parent] = [path.slice(0, length), path[length], levels.at(-1)];
      const resource = this.resources.find(own)[0]?.();
      if (!resource) continue;
      const { schema } = resource;
      const table = this.tables.get(own, () => {
        if (parent?.table.made.has(parent.key ?? "")) return [];
        const number = parent
          ? [...parent.table.rows.keys()].indexOf(parent.key ?? "")
          : schema.collection.pattern.includes(ANY)
            ? hashOf(own.join()) % 1000
            : 0;
        return seedOf(schema, own, number).map((row, index) => [asText(row[schema.collection.key] ?? index), row]);
      });
      const row = key === undefined ? undefined : table.rows.get(key);
      // A fixed segment, as in /products/featured, is another route and no key.
      const isRoute = (stub: Stub): boolean =>
        stub.pattern[length] === key && (stub.call.method === method || stub.pattern.length > length + 1);
      const hasKeys = schema.columns.has(schema.collection.key);
      if (key !== undefined && !row && (!hasKeys || this.isFixedRoute(resource, key, isRoute))) continue;
      levels.push({ resource, path: own, table, key, row });
      if (key !== undefined && !row) break;
    }
    const last = levels.at(-1);
    return last && last.key === undefined && last.path.length < path.length ? levels.slice(0, -1) : levels;
  }

  private isFixedRoute({ schema: { collection } }: Resource, key: string, isRoute: (stub: Stub) => boolean): boolean {
    const isRow = collection.operations.get("GET row")?.some(({ stub }) => stub.pattern.at(-1) === key);
    return !isRow && !looksLikeIdentifier(key) && collection.stubs.some(isRoute);
  }

  private isTriggered(refusal: Stub, call: MockRequest, { schema }: Resource): boolean {
    const { triggers } = errorTriggersOf(refusal, this.stubIndex);
    const inRequest = triggers.filter(({ at }) => at[0] !== "path" || refusal.reply.status !== 401);
    if (inRequest.length > 0 && inRequest.every((trigger) => hasTrigger(trigger, call))) return true;
    return hasLikeTrigger(refusal, call, this.stubIndex, (name) =>
      schema.columns.get(name)?.rule ? schema.columns.get(name) : undefined,
    );
  }

  private lacksCredentials(stub: Stub, call: MockRequest): boolean {
    const ofCredentials = differencesInRequest(
      { ...stub.call.parts, body: undefined },
      { ...call.parts, body: undefined },
    ).filter(({ at }) => isCredential(at));
    return fatalAmong(ofCredentials, stub, this.stubIndex).length > 0;
  }

  /** The route's own 404 comes first, and then that of any other method on a row. */
  private notFound({ resource, path, key = "", table }: PathLevel, call: MockRequest, stubs: Stub[]): StoreAnswer {
    const ofRows = resource.schema.collection.stubs.filter(({ pattern }) => pattern.length === path.length + 1);
    const refusal = [...stubs, ...ofRows]
      .filter(isNotFound)
      .sort((left, right) => left.reply.status - right.reply.status)[0];
    if (!refusal && !table.deleted.has(key)) return undefined;
    if (!refusal)
      return {
        cause: `/${[...path, key].join("/")} was deleted, and no contract says what ${call.method} returns after that.`,
        stub: stubs[0],
      };
    const own = keySubstitutions(refusal, resource.schema, path, key);
    const substitutions = [
      ...own.map((each) => ({ ...each, isMarker: asText(each.from ?? null).length > 2 })),
      marker(SAMPLE_HOST, call.host, call),
    ];
    const { status, ...rest } = refusal.reply;
    return { stub: refusal, reply: { ...(substitutedIn(rest, substitutions) as Omit<Reply, "status">), status } };
  }

  /** Of several contracts for one operation, the one that sends most nearly the same fields, and then shows the most. */
  private viewFor(views: View[], call: MockRequest, { schema }: Resource): View {
    if (views.length === 1) return views[0] as View;
    const given = Object.keys(schema.fieldsSentIn(call));
    const score = (view: View): number => {
      const own = Object.keys(schema.fieldsSentIn(view.stub.call));
      const differing =
        own.filter((name) => !given.includes(name)).length + given.filter((name) => !own.includes(name)).length;
      return Object.keys(sampleRowOf(view) ?? {}).length - 1000 * differing;
    };
    return views.slice(0, 50).reduce((best, view) => (score(view) > score(best) ? view : best));
  }

  private onRow(level: PathLevel, call: MockRequest, view: View, stubs: Stub[]): StoreAnswer {
    const {
      resource: { schema },
      table,
      row: current,
    } = level;
    const { stub } = view;
    if (call.method === "GET" || call.method === "DELETE") {
      const reply = this.replyWith(current as JsonObject, view, level, call);
      return !reply
        ? { cause: "The row does not fit the contract.", stub }
        : call.method === "GET"
          ? { reply, stub }
          : { ...this.remove(level, reply), stub };
    }
    const all = schema.collection.operations.get(current ? `${call.method} row` : "POST") ?? [];
    const given = schema.fieldsSentIn(call);
    const required =
      call.method === "PATCH"
        ? []
        : Object.keys(schema.fieldsSentIn(stub.call)).filter((name) =>
            all.every((each) => name in schema.fieldsSentIn(each.stub.call)),
          );
    // The stubs explain a body that lacks a field, or is no object.
    if (
      required.some((name) => !(name in given) && name !== schema.collection.key) ||
      typeOf(call.parts.body) !== typeOf(stub.call.parts.body)
    )
      return undefined;
    const sent = fieldsToStore(schema, call, current, this.findRow);
    if (sent instanceof WriteRefusal) return { cause: sent.cause, stub };
    const conflict = current ? undefined : stubs.find((each) => this.isDuplicate(each, sent, level));
    if (conflict) return { refusal: conflict };

    const row = current
      ? changedRow(schema, view, call, sent, current)
      : newRow(schema, view, call, sent, table, this.serial++);
    if (row instanceof WriteRefusal) return { cause: row.cause, stub };
    const repeated = schema.repeatedField(row, table.rows.values(), current);
    if (repeated) {
      const refusal = stubs.find(({ reply }) => reply.status === 409);
      return refusal
        ? { refusal }
        : { cause: `Another row has this ${repeated}, and no contract says what happens then.`, stub };
    }
    const reply = this.replyWith(row, view, level, call);
    if (!reply) return { cause: "With this request's values, no response would pass the contract's checks.", stub };
    this.tables.set(
      table,
      level.key ?? asText(row[schema.collection.key] ?? this.serial),
      row,
      stub.bytes + call.bytes,
    );
    return { reply, stub };
  }

  /** For an error whose contract sends again what it has just made. */
  private isDuplicate(
    { call, reply, earlier }: Stub,
    sent: JsonObject,
    { resource: { schema }, table }: PathLevel,
  ): boolean {
    const first =
      isRefusal(reply) &&
      earlier.findLast(
        (each) => each.call.method === "POST" && each.call.pathname === call.pathname && !isRefusal(each.reply),
      );
    if (!first) return false;
    const [again, before] = [call, first.call].map((each) => schema.fieldsSentIn(each)) as [JsonObject, JsonObject];
    const same = Object.keys(again).filter(
      (name) => name in sent && fingerprint(again[name] ?? null) === fingerprint(before[name] ?? null),
    );
    if (reply.status !== 409 && same.length < Object.keys(again).filter((name) => name in sent).length) return false;
    const unique =
      same.find((name) => name === schema.collection.key) ?? same.find((name) => IDENTIFYING.test(plainName(name)));
    const names = unique ? [unique] : same;
    return (
      names.length > 0 &&
      [...table.rows.values()].some((row) =>
        names.every((name) => fingerprint(row[name] ?? null) === fingerprint(sent[name] ?? null)),
      )
    );
  }

  private remove({ resource, table, key = "" }: PathLevel, reply: Reply): { reply: Reply } {
    this.tables.delete(table, key, resource.nested);
    return { reply };
  }

  /** The view's sample reply with this row in place of its own. */
  private replyWith(
    row: JsonObject,
    view: View,
    { resource: { schema }, path }: PathLevel,
    call: MockRequest,
  ): Reply | undefined {
    const { stub, at, template } = view;
    const shown = template && schema.show(row, view);
    if (template && !shown) return undefined;
    const substitutions = [
      ...keySubstitutions(stub, schema, path, row[schema.collection.key]),
      marker(SAMPLE_HOST, call.host, call),
    ];
    const fill = (sample: Json, depth: number): Json => {
      if (depth === at.length && shown) return shown;
      if (!isObject(sample) || !shown) return substitutedIn(sample, substitutions, "");
      return Object.fromEntries(
        Object.entries(sample).map(([name, value]) => [
          name,
          name === at[depth] ? fill(value, depth + 1) : substitutedIn(value, substitutions, name),
        ]),
      );
    };
    const { body, headers } = stub.reply;
    return {
      ...stub.reply,
      headers: substitutedIn(headers, substitutions) as JsonObject,
      ...(body !== undefined && { body: fill(body, 0) }),
    };
  }
}
