import { unescape as percentDecode } from "node:querystring";
import { asText } from "../../json/print";
import { fingerprint } from "../../json/value";
import { CLEAN_UP_HEADER } from "../../runtime/requests/clean-up";
import type { Secrets } from "../../secrets/secrets";
import { hashOf } from "../../template/example/place";
import { once } from "../../text/once";
import { foundIn } from "./find-values";
import { differencesBetween } from "./matching/differences";
import { MatchLevel, matchOf, ranked, type StubMatch } from "./matching/match";
import { substitutionsOf } from "./matching/progress";
import { keyOfRequest, type StubIndex } from "./matching/stub-index";
import { CONTRACT_HEADER } from "./replies/compose";
import { replyFor } from "./replies/render";
import { isRead, type MockRequest, tokensOf } from "./request";
import { RequestLog } from "./request-log";
import type { RouteTree } from "./route-tree";
import type { Collection } from "./store/collections";
import { Store } from "./store/store";
import { isOnRoute, isRefusal, type Reply, type Stub } from "./stub";

/** What the mock answers from. */
export interface StubLookup {
  stubIndex: StubIndex;
  /** Those that are not served too, by the names of their scenarios. */
  stubs: Map<string, Stub[]>;
  /** The requests by which sessions sign in. Each always gets the same token, by which its session is known. */
  signIns: Set<string>;
  secrets: Secrets;
  /** The routes of the contracts' clean-up requests, by method and pattern. */
  cleanUps: RouteTree<unknown>;
  collections: Collection[];
}

export type Outcome =
  /** There is no stub for a clean-up. */
  | { reply: Reply; stub?: Stub }
  /** `matches` are the stubs that were looked at. `nearest` is the one that a `cause` is about. */
  | { reply?: undefined; matches: StubMatch[]; named?: string; cause?: string; nearest?: Stub };

const FIRST_SERIAL = 1001;
const MOST_MERGED = 32;
const [MOST_KEPT_BYTES, LARGEST_KEPT] = [4 * 1024 * 1024, 4096];
const LARGEST_SEARCHED = 65_536;

const CLEANED_UP: Reply = { status: 204, headers: {} };

/** Answers requests: from the store if they are about a collection, and otherwise from the stub that matches best. */
export class Responder {
  private log = new RequestLog();
  private time = 0;
  private serial = FIRST_SERIAL;
  /** The replies that depend on nothing but their requests. */
  private readonly kept = new Map<string, Reply | undefined>();
  private keptBytes = 0;

  private readonly store = new Store();

  constructor(private lookup: StubLookup) {
    this.use(lookup);
  }

  use(lookup: StubLookup): void {
    this.lookup = lookup;
    this.store.use(lookup.collections, lookup.stubIndex);
    this.forgetReplies();
  }

  private forgetReplies(): void {
    this.kept.clear();
    this.keptBytes = 0;
  }

  reset(): void {
    [this.log, this.serial] = [new RequestLog(), FIRST_SERIAL];
    this.store.reset();
  }

  /**
   * A request in a `run` is from one scenario that Cucumber runs. It sees only what has happened in that run, and never the
   * store, so that contracts pass in any order. Other callers share the store, and the latest requests.
   */
  answer(call: MockRequest, run?: string): Outcome {
    const named = nameIn(call, this.lookup.stubs);
    if (run && call.parts.headers[CLEAN_UP_HEADER]) return { reply: CLEANED_UP };
    const stored = run || named !== undefined ? undefined : this.store.answer(call);
    if (stored && "reply" in stored) return stored;
    if (stored && "cause" in stored) return { matches: [], cause: stored.cause, nearest: stored.stub };
    const outcome = this.fromStubs(call, run, named, stored?.refusal);
    if (!run && outcome.reply && outcome.stub && !isRead(call) && !isRefusal(outcome.reply))
      return { ...outcome, reply: this.store.applyEffects(outcome.stub, call, outcome.reply) };
    const isCleanUp =
      !outcome.reply &&
      outcome.matches.length === 0 &&
      this.lookup.cleanUps.find([call.method, ...call.parts.path]).length > 0;
    return isCleanUp ? { reply: CLEANED_UP } : outcome;
  }

  /** `forced` is a stub that answers however well it matches. */
  private fromStubs(call: MockRequest, run: string | undefined, named: string | undefined, forced?: Stub): Outcome {
    const { stubIndex, stubs } = this.lookup;
    const context = {
      stubIndex,
      history: once(() => this.log.about(this.keysOf(call, run))),
      isKey: run ? () => false : this.store.isKey,
      isSignIn: () => this.lookup.signIns.has(keyOfRequest(call)),
    };
    const ofScenario = (name: string): Stub[] => {
      const all = (stubs.get(name) ?? []).filter((stub) => isOnRoute(stub, call));
      const own = all.filter(({ exchange }) => !exchange.definition);
      return own.length > 0 ? own : all;
    };
    const candidates = forced ? [forced] : named === undefined ? stubIndex.find(call) : ofScenario(named);
    const matches = ranked(candidates.map((stub) => matchOf(stub, call, context)));
    const [best] = matches;
    if (!best || (best.level === MatchLevel.None && named === undefined && !forced)) return { matches, named };
    const agrees = ({ level, stub, skippedWrites }: StubMatch): boolean =>
      skippedWrites <= best.skippedWrites &&
      level === best.level &&
      isRefusal(stub.reply) === isRefusal(best.stub.reply) &&
      stub.confidential.length === 0;
    const chosen = [best, ...(named === undefined ? matches.slice(1).filter(agrees) : [])].slice(0, MOST_MERGED);
    const reply = this.replyTo(call, chosen);
    if (!reply)
      return {
        matches,
        nearest: best.stub,
        cause: "With this request's values, no response would pass the contract's checks.",
      };
    const repeated = foundIn(reply, best.stub.confidential);
    if (foundIn(call.parts, repeated).length < repeated.length)
      return {
        matches,
        nearest: best.stub,
        cause: "Its response holds a secret or an environment variable, which the mock never serves.",
      };

    if (named !== undefined || call.method === "DELETE" || matches.some(({ stub }) => stubIndex.leadsOn(stub)))
      this.remember(call, reply, chosen, run);
    return { reply, stub: best.stub };
  }

  private keysOf(call: MockRequest, run: string | undefined): string[] {
    if (run) return [`run ${run}`];
    const tokens = tokensOf(call.bytes > LARGEST_SEARCHED ? call.parts.path : call.parts);
    return [
      "latest",
      ...[call.pathname, ...tokens].map((token) => `about ${token}`).filter((key) => this.log.has(key)),
    ];
  }

  private remember(call: MockRequest, reply: Reply, chosen: StubMatch[], run: string | undefined): void {
    const keys = this.keysOf(call, run);
    if (!run && !isRead(call) && !isRefusal(reply)) {
      const handedOut = chosen.flatMap(({ stub }) =>
        substitutionsOf(differencesBetween(stub.reply, reply), stub.fresh, call),
      );
      const values = handedOut.flatMap(({ isMarker, to = null }) => (isMarker ? asText(to) : []));
      keys.push(...[call.pathname, ...values].map((value) => `about ${value}`));
    }
    this.log.add(
      { time: ++this.time, call, reply, bytes: chosen.reduce((sum, { stub }) => sum + stub.bytes, call.bytes) },
      new Set(keys),
    );
  }

  private replyTo(call: MockRequest, matches: StubMatch[]): Reply | undefined {
    const { signIns, secrets } = this.lookup;
    const request = keyOfRequest(call);
    const isNew = call.method === "POST" && matches.some(({ stub }) => stub.fresh.length > 0);
    const serial = !isNew ? 0 : signIns.has(request) ? 2_000_000 + (hashOf(request) % 1_000_000) : this.serial++;
    const varies =
      isNew ||
      request.length > LARGEST_KEPT ||
      matches.some(({ stub, progress }) => stub.readsClock || progress.steps.some(Boolean));
    if (varies) return replyFor(matches, call, serial, secrets);
    const key = String([
      call.host,
      call.pathname,
      request,
      matches.map(({ stub, substitutions }) => stub.key + fingerprint(substitutions.map(({ to = null }) => to))),
    ]);
    if (!this.kept.has(key)) {
      this.keptBytes = matches.reduce((sum, { stub }) => sum + stub.bytes, this.keptBytes + key.length + 1024);
      if (this.keptBytes > MOST_KEPT_BYTES) this.forgetReplies();
      this.kept.set(key, replyFor(matches, call, serial, secrets));
    }
    return this.kept.get(key);
  }
}

/** A browser can send a name that is not Latin only percent-encoded. */
function nameIn({ parts }: MockRequest, stubs: StubLookup["stubs"]): string | undefined {
  const given = parts.headers[CONTRACT_HEADER];
  if (given === undefined) return undefined;
  const name = asText(given);
  return stubs.has(name) ? name : percentDecode(name);
}
