import { unescape as percentDecode } from "node:querystring";
import { asText } from "../../json/print";
import { fingerprint } from "../../json/value";
import type { Secrets } from "../../secrets/secrets";
import { hashOf } from "../../template/example/place";
import { type Call, isRead, tokensOf } from "./call";
import { echoesOf } from "./choosing/align";
import { type Fit, fitOf, ranked, Standing } from "./choosing/choose";
import { gapsBetween } from "./choosing/gaps";
import { isOnRoute, keyOfCall, type Routes } from "./choosing/routes";
import { type Happening, isRefusal, type Lesson, type Reply } from "./lesson";
import { Memory } from "./memory";
import { CONTRACT_HEADER } from "./replies/compose";
import { replyFor } from "./replies/personal";
import { foundIn } from "./secrecy";

/** What the mock has learned from the contracts. */
export interface Knowledge {
  routes: Routes;
  /** Those that are not served too, by the names of their scenarios. */
  lessons: Map<string, Lesson[]>;
  /** The requests by which sessions sign in. Each always gets the same token, by which its session is known. */
  signIns: Set<string>;
  secrets: Secrets;
}

export type Outcome =
  | { reply: Reply; lesson: Lesson }
  /** `fits` are those that were looked at. */
  | { reply?: undefined; fits: Fit[]; named?: string; cause?: string };

const FIRST_SERIAL = 1001;
const MOST_MERGED = 32;
const [MOST_KEPT_BYTES, LARGEST_KEPT] = [4 * 1024 * 1024, 4096];
const LARGEST_SEARCHED = 65_536;

/** Answers calls, and remembers what has happened. */
export class Responder {
  private memory = new Memory();
  private time = 0;
  private serial = FIRST_SERIAL;
  /** The replies that depend on nothing but their requests. */
  private readonly kept = new Map<string, Reply | undefined>();
  private keptBytes = 0;

  constructor(private knowledge: Knowledge) {}

  use(knowledge: Knowledge): void {
    this.knowledge = knowledge;
    this.kept.clear();
    this.keptBytes = 0;
  }

  reset(): void {
    [this.memory, this.serial] = [new Memory(), FIRST_SERIAL];
  }

  /** A call in a `run` sees only what has happened in that run. Others share the latest calls, and those about their ids. */
  answer(call: Call, run?: string): Outcome {
    const { routes, lessons } = this.knowledge;
    let history: Happening[] | undefined;
    const past = (): Happening[] => (history ??= this.memory.about(this.keysOf(call, run)));

    const named = nameIn(call, lessons);
    const candidates =
      named === undefined ? routes.find(call) : (lessons.get(named) ?? []).filter((lesson) => isOnRoute(lesson, call));
    const fits = ranked(candidates.map((lesson) => fitOf(lesson, call, past, routes)));
    const [best] = fits;
    if (!best || (best.standing === Standing.Unfit && named === undefined)) return { fits, named };
    const agrees = ({ standing, lesson, skippedWrites }: Fit): boolean =>
      skippedWrites <= best.skippedWrites &&
      standing === best.standing &&
      isRefusal(lesson.reply) === isRefusal(best.lesson.reply) &&
      lesson.confidential.length === 0;
    const chosen = [best, ...(named === undefined ? fits.slice(1).filter(agrees) : [])].slice(0, MOST_MERGED);
    const reply = this.replyTo(call, chosen);
    if (!reply) return { fits, cause: "With this request's values, no response would pass the contract's checks." };
    const repeated = foundIn(reply, best.lesson.confidential);
    if (foundIn(call.parts, repeated).length < repeated.length)
      return { fits, cause: "Its response holds a secret or an environment variable, which the mock never serves." };

    if (named !== undefined || call.method === "DELETE" || fits.some(({ lesson }) => routes.leadsOn(lesson)))
      this.remember(call, reply, chosen, run);
    return { reply, lesson: best.lesson };
  }

  private keysOf(call: Call, run: string | undefined): string[] {
    if (run) return [`run ${run}`];
    const tokens = tokensOf(call.bytes > LARGEST_SEARCHED ? call.parts.path : call.parts);
    return [
      "latest",
      ...[call.pathname, ...tokens].map((token) => `about ${token}`).filter((key) => this.memory.has(key)),
    ];
  }

  private remember(call: Call, reply: Reply, chosen: Fit[], run: string | undefined): void {
    const keys = this.keysOf(call, run);
    if (!run && !isRead(call) && !isRefusal(reply)) {
      const handedOut = chosen.flatMap(({ lesson }) => echoesOf(gapsBetween(lesson.reply, reply), lesson.fresh, call));
      const values = handedOut.flatMap(({ isMarker, to = null }) => (isMarker ? asText(to) : []));
      keys.push(...[call.pathname, ...values].map((value) => `about ${value}`));
    }
    this.memory.add(
      { time: ++this.time, call, reply, bytes: chosen.reduce((sum, { lesson }) => sum + lesson.bytes, call.bytes) },
      new Set(keys),
    );
  }

  private replyTo(call: Call, fits: Fit[]): Reply | undefined {
    const { signIns, secrets } = this.knowledge;
    const request = keyOfCall(call);
    const isNew = call.method === "POST" && fits.some(({ lesson }) => lesson.fresh.length > 0);
    const serial = !isNew ? 0 : signIns.has(request) ? 2_000_000 + (hashOf(request) % 1_000_000) : this.serial++;
    const varies =
      isNew ||
      request.length > LARGEST_KEPT ||
      fits.some(({ lesson, progress }) => lesson.readsClock || progress.steps.some(Boolean));
    if (varies) return replyFor(fits, call, serial, secrets);
    const key = String([
      call.host,
      call.pathname,
      request,
      fits.map(({ lesson, echoes }) => lesson.key + fingerprint(echoes.map(({ to = null }) => to))),
    ]);
    if (!this.kept.has(key)) {
      this.keptBytes = fits.reduce((sum, { lesson }) => sum + lesson.bytes, this.keptBytes + key.length + 1024);
      if (this.keptBytes > MOST_KEPT_BYTES) this.use(this.knowledge);
      this.kept.set(key, replyFor(fits, call, serial, secrets));
    }
    return this.kept.get(key);
  }
}

/** A browser can send a name that is not Latin only percent-encoded. */
function nameIn({ parts }: Call, lessons: Knowledge["lessons"]): string | undefined {
  const given = parts.headers[CONTRACT_HEADER];
  if (given === undefined) return undefined;
  const name = asText(given);
  return lessons.has(name) ? name : percentDecode(name);
}
