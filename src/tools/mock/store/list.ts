import { isNumber } from "../../../json/number";
import type { Segment } from "../../../json/path";
import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { isObject, isScalar, typeOf } from "../../../json/value";
import type { Node } from "../../../template/bind/tree";
import { unwrap } from "../../../template/bind/tree";
import { uuidFor } from "../../../template/example/types";
import { compile } from "../../../template/match/compile";
import { anything } from "../../../template/ops/build";
import { isAnything, nodesAt, typesOf } from "../../../template/ops/inspect";
import { singularOf } from "../../../text/names";
import { generalRuleOf } from "../fields";
import { differencesInRequest } from "../matching/differences";
import { substitutionsOf } from "../matching/progress";
import { marker, plainName, substitutedIn } from "../replies/substitute";
import type { MockRequest } from "../request";
import { SAMPLE_HOST } from "../request";
import type { Reply, Stub } from "../stub";
import { markersOf } from "../stub";
import type { View } from "./collections";
import type { Purpose } from "./query";
import { pagingOf, purposeOf, selectRows } from "./query";
import type { RowSchema } from "./schema";

const DEFAULT_PAGE_SIZE = 10;

/** One page of the rows that a query selects. */
interface Page {
  rows: JsonObject[];
  total: number;
  start: number;
  size: number;
  /** 0 or 1. */
  firstNumber: number;
}

/** By the plain name of a field or a header, what it holds. */
const COMPUTED: [name: RegExp, value: (page: Page) => Json][] = [
  [
    /^x?(?:total(?:count|items|results|elements|records|entries|size)?|recordcount|paginationtotal)$/,
    ({ total }) => total,
  ],
  [/^x?(?:totalpages|pagecount|pages|lastpage|numpages)$/, ({ total, size }) => Math.max(1, Math.ceil(total / size))],
  [
    /^x?(?:page|currentpage|pagenumber|number)$/,
    ({ start, size, firstNumber }) => Math.floor(start / size) + firstNumber,
  ],
  [/^x?(?:perpage|pagesize|limit|size|itemsperpage)$/, ({ size }) => size],
  [/^(?:offset|skip|start|startat)$/, ({ start }) => start],
  [/^x?(?:hasnext(?:page)?|hasmore|more)$/, hasNext],
  [/^has(?:prev|previous)(?:page)?$/, ({ start }) => start > 0],
  [/^(?:is)?last$/, (page) => !hasNext(page)],
  [/^(?:is)?first$/, ({ start }) => start === 0],
];
const NEXT = /^x?(?:next(?:page)?(?:url|link|cursor|token)?|endcursor|cursor|after|continuation(?:token)?)$/;
const PREVIOUS = /^x?(?:prev|previous)(?:page)?(?:url|link)?$/;

function hasNext({ start, size, total }: Page): boolean {
  return start + size < total;
}

/** Answers a collection's GET from its rows. */
export class Lister {
  /** The query parameters that some contract sends, and the key. Others are ignored. */
  private readonly known: Set<string>;
  private readonly views: View[];
  private readonly firstNumber: number;
  /** By cursor, the position that it stands for. */
  private readonly cursors = new Map<string, number>();

  constructor(private readonly schema: RowSchema) {
    const { stubs, pattern, operations } = schema.collection;
    const queries = stubs
      .filter((stub) => stub.call.method === "GET" && stub.pattern.length === pattern.length && stub.exchange.route)
      .map(({ call }) => call.parts.query);
    this.views = operations.get("GET") ?? [];
    this.known = new Set([...queries.flatMap(Object.keys), schema.collection.key]);
    this.firstNumber = this.views.some(({ stub }) => pagingOf(stub.call.parts.query).page === 0) ? 0 : 1;
    // A contract that only follows links shows no parameter, so the links get one of ours.
    if (![...this.known].some((name) => this.isPaging(name)) && this.views.some((view) => this.hasPages(view)))
      this.known.add("page");
  }

  /** Undefined if a row does not fit the contract. */
  answer(call: MockRequest, all: JsonObject[]): { reply: Reply; stub: Stub } | undefined {
    const query = Object.fromEntries(Object.entries(call.parts.query).filter(([name]) => this.known.has(name)));
    const distance = ({ stub }: View): number => {
      const own = Object.keys(stub.call.parts.query);
      return (
        2 * own.filter((name) => !(name in query)).length +
        Object.keys(query).filter((name) => !own.includes(name)).length
      );
    };
    const view = this.views.reduce((best, each) => (distance(each) < distance(best) ? each : best));
    const { stub, at } = view;
    const list = this.nodesAt(view, at).find((node) => node.kind === "each");
    const sortedBy =
      list?.sortedBy === undefined ? undefined : { field: list.sortedBy, isDescending: list.order === "desc" };
    const page = this.pageOf(selectRows(all, query, [...this.schema.columns.keys()], sortedBy), query, view, list?.max);
    const rows = page.rows.map((row) => this.schema.show(row, view));
    if (rows.includes(undefined)) return undefined;

    const substitutions = [
      ...substitutionsOf(differencesInRequest(stub.call.parts, call.parts), markersOf(stub), call),
      marker(SAMPLE_HOST, call.host, call),
    ];
    const fill = (sample: Json, path: Segment[]): Json | undefined => {
      if (String(path) === String(at)) return rows as Json[];
      const name = plainName(path.findLast((key) => !/^(?:href|url)$/.test(String(key))));
      const computed =
        isScalar(sample) || NEXT.test(name) || PREVIOUS.test(name)
          ? this.computed(name, sample, page, call, this.ruleAt(path))
          : undefined;
      if (computed) return computed.value;
      if (!isObject(sample)) return substitutedIn(sample, substitutions, name);
      const entries = Object.entries(sample).map(([key, value]) => [key, fill(value, [...path, key])]);
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    };
    // One contract may check only the rows, and another the total or the cursor beside them.
    const alike = [...this.views.filter((each) => String(each.at) === String(at)), view].map(({ stub }) => stub.reply);
    const isClosed = this.nodesAt(view, []).some((node) => node.kind === "object" && node.others === "none");
    const envelope =
      at.length === 0 || isClosed ? stub.reply.body : Object.assign({}, ...alike.map(({ body }) => body));
    const allHeaders: JsonObject = Object.assign({}, ...alike.map(({ headers }) => headers));
    const headers = Object.entries(allHeaders).flatMap(([name, sample]) => {
      const value =
        name === "link"
          ? this.linkHeader(page, call)
          : name === "content-range"
            ? rangeOf(String(sample), page)
            : this.computed(plainName(name), sample, page, call, () => true)?.value;
      return value === "" || value === null ? [] : [[name, value ?? sample]];
    });
    return {
      stub,
      reply: { ...stub.reply, headers: Object.fromEntries(headers), body: fill(envelope ?? null, []) },
    };
  }

  private isPaging(name: string): boolean {
    return ["page", "offset", "cursor"].includes(purposeOf(name) ?? "");
  }

  /** Whether a response tells of further pages. */
  private hasPages({ stub, at }: View): boolean {
    const names = (value: Json | undefined, depth = 0): string[] =>
      isObject(value) && depth < 2
        ? Object.entries(value).flatMap(([key, item]) => [plainName(key), ...names(item, depth + 1)])
        : [];
    return (
      "link" in stub.reply.headers ||
      (at.length > 0 &&
        names(stub.reply.body).some((name) => NEXT.test(name) || /^(?:hasnext|hasmore|totalpages|page$)/.test(name)))
    );
  }

  private pageOf(rows: JsonObject[], query: JsonObject, view: View, max: number | undefined): Page {
    const { firstNumber } = this;
    const asked = pagingOf(query);
    const isPaged =
      Object.values(asked).some((value) => value !== undefined) || this.hasPages(view) || max !== undefined;
    const fixed = pagingOf(view.stub.call.parts.query).size === undefined ? max : undefined;
    const size = Math.max(
      1,
      Math.min(asked.size ?? fixed ?? (isPaged ? DEFAULT_PAGE_SIZE : rows.length), fixed ?? Infinity),
    );
    const after = (cursor: string): number => {
      const index = rows.findIndex((row) => asText(row[this.schema.collection.key] ?? null) === cursor);
      return this.cursors.get(cursor) ?? (index < 0 ? rows.length : index + 1);
    };
    const start =
      asked.cursor === undefined
        ? (asked.offset ?? Math.max(0, (asked.page ?? firstNumber) - firstNumber) * size)
        : after(asked.cursor);
    return { rows: rows.slice(start, start + size), total: rows.length, start, size, firstNumber };
  }

  private nodesAt({ stub }: View, path: Segment[]): Node[] {
    return nodesAt(stub.exchange.response.body ?? anything(), path, ({ kind }) => kind !== "not");
  }

  /** Whether some contract allows a value at this place of the envelope. An exact value in a contract is only an example. */
  private ruleAt(path: Segment[]): (value: Json | undefined) => boolean {
    return (value) =>
      this.views.some((view) => {
        const holders = this.nodesAt(view, path.slice(0, -1)).filter((node) => node.kind === "object");
        const fields = holders.flatMap(({ fields }) => fields.filter(({ key }) => key === path.at(-1)));
        if (value === undefined)
          return fields.length === 0
            ? holders.some(({ others }) => others === "none")
            : fields.every(({ presence }) => presence !== "required");
        return fields.some((field) => {
          const rule = generalRuleOf(field);
          return rule
            ? compile(rule).accepts(value)
            : isAnything(unwrap(field.node)) || typesOf(field.node).includes(typeOf(value));
        });
      });
  }

  private computed(
    name: string,
    sample: Json,
    page: Page,
    call: MockRequest,
    allows: (value: Json | undefined) => boolean,
  ): { value: Json | undefined } | undefined {
    const first = (...values: (Json | undefined)[]): { value: Json | undefined } | undefined =>
      values.map((value) => ({ value })).find(({ value }) => allows(value));
    const noun = singularOf(plainName(this.schema.collection.pattern.at(-1)));
    const counted = /^(?:total)?(.*?)(?:count|total)?$/.exec(name)?.[1] ?? "";
    if (name === "count" || (counted !== name && singularOf(counted) === noun)) return first(page.total);
    const plain = COMPUTED.find(([pattern]) => pattern.test(name))?.[1](page);
    if (plain !== undefined) return first(plain, asText(plain));
    const step = NEXT.test(name) ? 1 : PREVIOUS.test(name) ? -1 : 0;
    if (step === 0) return undefined;
    const exists = step > 0 ? hasNext(page) : page.start > 0;
    const none = exists ? undefined : first(null, undefined);
    if (none || isObject(sample)) return none;
    const start = Math.max(0, page.start + step * page.size);
    if (isNumber(sample)) return first(Math.floor(start / page.size) + page.firstNumber);
    const hasCursors = [...this.known].some((each) => purposeOf(each) === "cursor");
    const link = this.linkTo(start, page, call);
    const isLink = /url|link/.test(name) || !hasCursors || /^(?:https?:)?\//.test(String(sample));
    const links = [`http://${call.host}${link}`, link];
    return isLink
      ? first(...(String(sample).startsWith("/") ? links.reverse() : links))
      : first(...this.cursorsFor(start), ...links);
  }

  /** Texts of several forms that each stand for this position, since a contract may ask for one form. */
  private cursorsFor(start: number): string[] {
    const forms = [
      Buffer.from(`after:${start}`).toString("base64url"),
      `c${start}`,
      String(start),
      uuidFor(`cursor ${start}`),
    ];
    for (const form of forms) if (!/^\d+$/.test(form)) this.cursors.set(form, start);
    return forms.filter((form) => this.cursors.has(form));
  }

  private linkTo(start: number, { size, firstNumber }: Page, { pathname, parts }: MockRequest): string {
    const pairs = Object.entries(parts.query).flatMap(([name, value]) =>
      [value].flat().map((each): [string, string] => [name, asText(each)]),
    );
    const query = new URLSearchParams(pairs);
    const name = [...query.keys(), ...this.known].find((each) => this.known.has(each) && this.isPaging(each)) ?? "page";
    const values: Partial<Record<Purpose, unknown>> = {
      page: Math.floor(start / size) + firstNumber,
      offset: start,
      cursor: this.cursorsFor(start)[0],
    };
    query.set(name, String(values[purposeOf(name) ?? "page"]));
    return `${pathname}?${query}`;
  }

  private linkHeader(page: Page, call: MockRequest): string {
    const { start, size, total } = page;
    const last = Math.max(0, Math.ceil(total / size) - 1) * size;
    const starts = {
      first: 0,
      ...(start > 0 && { prev: Math.max(0, start - size) }),
      ...(hasNext(page) && { next: start + size }),
      last,
    };
    return Object.entries(starts)
      .map(([relation, at]) => `<http://${call.host}${this.linkTo(at, page, call)}>; rel="${relation}"`)
      .join(", ");
  }
}

function rangeOf(sample: string, { start, rows, total }: Page): string {
  return `${/^[a-z]+(?= )/i.exec(sample)?.[0] ?? "items"} ${start}-${Math.max(start, start + rows.length - 1)}/${total}`;
}
