import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { type Check, isCheck } from "../../../contract/action";
import type { Contract, Step } from "../../../contract/contract";
import { exchangesOf, type PlannedExchange } from "../../../contract/exchanges";
import { partsOf } from "../../../contract/parts";
import { fingerprint } from "../../../json/value";
import { runCheck } from "../../../runtime/checks/run-check";
import type { Scope } from "../../../runtime/values/scope";
import { allNodes } from "../../../template/bind/tree";
import { StepError } from "../../../text/step-error";
import { type Call, tokensOf } from "../call";
import { gapsBetween } from "../choosing/gaps";
import type { Lesson, Promises, Reply } from "../lesson";
import { replyKeeping } from "../replies/compose";
import { allOf } from "../replies/nodes";
import { promisesIn, type Reading } from "../replies/promises";
import { wishedBy } from "../replies/wishes";
import { foundIn, SHORTEST_MARKER } from "../secrecy";
import { impliedBy, neededBy, type Reference, referencesIn } from "./needs";
import { isRedirect, Player, type Stage } from "./player";
import { type Played, recalling } from "./recall";
import { isSavedBy, savedBy, savedIn } from "./saves";

/** Far from the ids that contracts are likely to name, and from those that callers get. */
const FIRST_SERIAL = 9_100_001;

/** Plays one contract, and makes up each reply from what the contract promises. */
export class Learner {
  readonly lessons: Lesson[] = [];
  readonly player: Player;
  private readonly exchanges: PlannedExchange[];
  private readonly references: Reference[];
  private readonly played: Played = new Map();
  private call: Call | undefined;

  /** `known` answers from the contracts that were learned before. */
  constructor(
    readonly contract: Contract,
    known: Stage,
  ) {
    this.exchanges = exchangesOf(contract);
    this.references = referencesIn(contract.steps);
    this.player = new Player(contract, {
      signedIn: known.signedIn,
      answer: (call, mayRedirect) => {
        // A redirect that the scenario follows is another contract's to describe.
        const earlier = mayRedirect ? known.answer(call, true) : undefined;
        this.call = call;
        return earlier && isRedirect(earlier) ? earlier : { status: 200, headers: {} };
      },
    });
  }

  async learn(): Promise<void> {
    const { player, contract } = this;
    for (const { role, source } of contract.steps.flatMap(({ action }) => partsOf(action)))
      if (role === "secret" && !source.text.includes("${")) player.variables.confide(source.text);
    for (const { action } of contract.steps) {
      if (!isCheck(action)) await player.carryOut(action);
      if (action.kind === "send" || action.kind === "follow") this.lessons.push(this.lessonFor(this.call as Call));
    }
  }

  private readingOf(scope: Scope, call: Call): Reading {
    const usesOf = (saved: string): Reference[] => this.references.filter(({ name }) => name === saved);
    return { scope, neededOf: (saved, field) => neededBy(usesOf(saved), call, field) };
  }

  private lessonFor(call: Call): Lesson {
    const { player, lessons, contract, played } = this;
    const { variables, scope } = player;
    const index = lessons.length;
    const { request, checks } = this.exchanges[index] as PlannedExchange;
    const parts = [recalling(scope, played, impliedBy(contract, this.exchanges, index))];
    const promises: Promises = (recall, actual) => parts.flatMap((part) => part(recall, actual));
    const saves = new Map<string, string>();
    const draft = (serial: number): Reply => {
      const nodes = promises((sample) => sample, call);
      for (const [name, field] of [...checks.flatMap(savedBy), ...savedIn(nodes)]) saves.set(name, field);
      const wish = { call, freshNames: new Set(saves.values()), serial };
      const plain = replyKeeping(nodes, wish);
      const body = wishedBy(call, plain?.body);
      const reply = Object.keys(body).length > 0 ? replyKeeping(nodes, { ...wish, body }) : plain;
      if (reply) return reply;
      const hint = [...allNodes(allOf(...nodes))].find(
        (node) => node.kind === "custom" && node.name && node.wildcard.example === undefined,
      );
      const advice = hint?.kind === "custom" ? ` Give the wildcard ${hint.name} an example.` : "";
      throw new StepError(
        `No response was found that passes all the checks of its request on line ${request.line}.${advice}`,
      );
    };
    const serial = call.method === "POST" ? FIRST_SERIAL + 100 * index : 0;
    const settle = (done: Step<Check>[]): Reply => {
      const reply = draft(serial);
      player.retake(reply);
      played.set(player.latest, { index, reply, saves });
      for (const { action } of done) runCheck(player.checking, action);
      return reply;
    };

    let readsItself = false;
    for (const [position, step] of checks.entries()) {
      const done = checks.slice(0, position);
      const isFromHere = ({ name }: Reference): boolean =>
        name === "response" || done.some((check) => isSavedBy(check, name));
      if (referencesIn([step]).some(isFromHere)) {
        settle(done);
        readsItself = true;
      }
      parts.push(recalling(scope, played, (its, actual) => promisesIn(step.action, this.readingOf(its, actual))));
    }
    const reply = settle(checks);

    const texts = [...checks, ...contract.steps.filter(({ action }) => action.kind === "defineShape")].map(
      ({ written }) => written,
    );
    const key = [lessons.at(-1)?.key, call.method, fingerprint([call.parts, reply]), texts, dirname(contract.file)];
    const address = request.action.kind === "send" ? request.action.url.text : "";
    return {
      ...{ contract, earlier: [...lessons], call, reply, promises, readsItself, readsClock: variables.readsClock },
      address: address.startsWith("/") ? address : undefined,
      key: createHash("sha1").update(JSON.stringify(key)).digest("base64"),
      bytes: fingerprint(reply).length,
      freshNames: new Set(saves.values()),
      fresh: serial ? freshIn(reply, draft(0)) : [],
      standIns: [...variables.standIns],
      confidential: foundIn(reply, variables.confidential).filter(
        (secret) => secret.length >= SHORTEST_MARKER || referencesIn(checks).length > 0,
      ),
    };
  }
}

/** The words of a reply that came from its serial number. */
function freshIn(reply: Reply, usual: Reply): string[] {
  const words = gapsBetween(usual, reply).flatMap(({ from, to }) =>
    [...tokensOf(to)].filter((word) => !tokensOf(from).has(word)),
  );
  return [...new Set(words)].filter((word) => word.length >= SHORTEST_MARKER && !/[\s/;]/.test(word));
}
