import { valueAt } from "../../../json/path";
import { asText } from "../../../json/print";
import { isObject, type Json, type JsonObject, mapScalars } from "../../../json/value";
import type { Secrets } from "../../../secrets/secrets";
import type { Node } from "../../../template/bind/tree";
import { uuidFor } from "../../../template/example/types";
import { compile } from "../../../template/match/compile";
import { allOf } from "../../../template/ops/build";
import type { StubMatch } from "../matching/match";
import { type MockRequest, SAMPLE_HOST, UUID } from "../request";
import { isRefusal, type Recall, type Reply } from "../stub";
import { bodyOverrides, overlay } from "./body-overrides";
import { replySatisfying } from "./compose";
import { marker, substituted, withSubstitutions } from "./substitute";
import { headersOf } from "./wire";

/** A reply for this caller. It passes the checks of the first match, and of as many of the others as agree with it. */
export function replyFor(matches: StubMatch[], call: MockRequest, serial: number, secrets: Secrets): Reply | undefined {
  const freshNames = new Set(matches.flatMap(({ stub }) => [...stub.freshNames]));
  const [best] = matches as [StubMatch];
  const body = isRefusal(best.stub.reply) ? undefined : bodyOverrides(matches, call, secrets);
  const keeping = (chosen: StubMatch[], own?: Reply): Reply | undefined => {
    const reply = replySatisfying(
      chosen.map((match) => expectationsFor(match, call, own)),
      { call, body, freshNames, serial },
    );
    // Checks that read their own response are bound again, once there is one.
    return reply && !own && chosen.some(({ stub }) => stub.readsItself) ? keeping(chosen, reply) : reply;
  };
  const likely = matches.length === 1 ? likelyReply(best, call, body, serial) : undefined;
  if (likely && compile(expectationsFor(best, call, likely)).accepts(likely)) return likely;
  const whole = keeping(matches);
  if (whole || matches.length === 1) return whole;
  let [chosen, reply] = [[best], keeping([best])];
  for (const match of reply ? matches.slice(1) : []) {
    const wider = keeping([...chosen, match]);
    if (wider) [chosen, reply] = [[...chosen, match], wider];
  }
  return reply;
}

/** The stub's own reply with this caller's values. It mostly passes, and that spares a search. */
function likelyReply(
  { stub, substitutions, progress }: StubMatch,
  call: MockRequest,
  overrides: Json | undefined,
  serial: number,
): Reply | undefined {
  // Only UUIDs and one number can be renewed without their templates.
  const others = stub.fresh.filter((value) => !UUID.test(value));
  if (serial > 0 && !/^\d*$/.test(String(others))) return undefined;
  const renewed = (serial > 0 ? stub.fresh : []).map((value) =>
    marker(value, UUID.test(value) ? uuidFor(`${value} ${serial}`) : String(serial), call),
  );
  const all = [
    ...renewed,
    ...substitutions,
    ...progress.sent,
    ...progress.received.filter(({ isMarker }) => isMarker),
    marker(SAMPLE_HOST, call.host, call),
  ];
  const { status, ...rest } = stub.reply;
  const reply = mapScalars(rest, (scalar) => substituted(scalar, all)) as Reply;
  reply.status = status;
  if (isObject(reply.body)) reply.body = overlay(reply.body, overrides);
  return reply;
}

function expectationsFor(
  { stub, substitutions, progress }: StubMatch,
  call: MockRequest,
  own: Reply | undefined,
): Node {
  const handedOut = [...substitutions, ...progress.received].filter(({ isMarker }) => isMarker);
  const recall: Recall = (sample, saved) => {
    const reply = saved && (saved.exchange === stub.earlier.length ? own : progress.steps[saved.exchange]?.reply);
    if (reply && saved.place.length === 0)
      return {
        ...(sample as JsonObject),
        status: reply.status,
        headers: headersOf(reply),
        body: reply.body ?? reply.text ?? null,
      };
    const value = reply && valueAt(reply, saved.place);
    if (value !== undefined) return typeof sample === "string" ? asText(value) : value;
    return mapScalars(sample, (scalar) => substituted(scalar, handedOut)) as Json;
  };
  const all = [...substitutions, ...progress.sent, marker(SAMPLE_HOST, call.host, call)];
  return withSubstitutions(allOf(...stub.expectations(recall, call)), all);
}
