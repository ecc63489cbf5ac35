import { valueAt } from "../../../json/path";
import { asText } from "../../../json/print";
import { isObject, type Json, type JsonObject, mapScalars } from "../../../json/value";
import type { Secrets } from "../../../secrets/secrets";
import type { Node } from "../../../template/bind/tree";
import { uuidFor } from "../../../template/example/types";
import { compile } from "../../../template/match/compile";
import { type Call, SAMPLE_HOST, UUID } from "../call";
import type { Echo } from "../choosing/align";
import type { Fit } from "../choosing/choose";
import { isRefusal, type Recall, type Reply } from "../lesson";
import { replyKeeping } from "./compose";
import { echoed, echoIn } from "./echo";
import { allOf } from "./nodes";
import { responseOf } from "./wire";
import { overlay, wishedBody } from "./wishes";

/** A reply for this caller. It keeps the promises of the first fit, and of as many of the others as agree with it. */
export function replyFor(fits: Fit[], call: Call, serial: number, secrets: Secrets): Reply | undefined {
  const freshNames = new Set(fits.flatMap(({ lesson }) => [...lesson.freshNames]));
  const [best] = fits as [Fit];
  const body = isRefusal(best.lesson.reply) ? undefined : wishedBody(fits, call, secrets);
  const keeping = (chosen: Fit[], own?: Reply): Reply | undefined => {
    const reply = replyKeeping(
      chosen.map((fit) => promisesOf(fit, call, own)),
      { call, body, freshNames, serial },
    );
    // Checks that read their own response are bound again, once there is one.
    return reply && !own && chosen.some(({ lesson }) => lesson.readsItself) ? keeping(chosen, reply) : reply;
  };
  const likely = fits.length === 1 ? likelyReply(best, call, body, serial) : undefined;
  if (likely && compile(promisesOf(best, call, likely)).accepts(likely)) return likely;
  const whole = keeping(fits);
  if (whole || fits.length === 1) return whole;
  let [chosen, reply] = [[best], keeping([best])];
  for (const fit of reply ? fits.slice(1) : []) {
    const wider = keeping([...chosen, fit]);
    if (wider) [chosen, reply] = [[...chosen, fit], wider];
  }
  return reply;
}

function marker(from: string, to: string, call: Call): Echo {
  return { kind: "value", at: [], from, to, isMarker: true, call };
}

/** The lesson's own reply with this caller's values. It mostly passes, and that spares a search. */
function likelyReply(
  { lesson, echoes, progress }: Fit,
  call: Call,
  wished: Json | undefined,
  serial: number,
): Reply | undefined {
  // Only UUIDs and one number can be renewed without their templates.
  const others = lesson.fresh.filter((value) => !UUID.test(value));
  if (serial > 0 && !/^\d*$/.test(String(others))) return undefined;
  const renewed = (serial > 0 ? lesson.fresh : []).map((value) =>
    marker(value, UUID.test(value) ? uuidFor(`${value} ${serial}`) : String(serial), call),
  );
  const all = [
    ...renewed,
    ...echoes,
    ...progress.sent,
    ...progress.received.filter(({ isMarker }) => isMarker),
    marker(SAMPLE_HOST, call.host, call),
  ];
  const { status, ...rest } = lesson.reply;
  const reply = mapScalars(rest, (scalar) => echoed(scalar, all)) as Reply;
  reply.status = status;
  if (isObject(reply.body)) reply.body = overlay(reply.body, wished);
  return reply;
}

function promisesOf({ lesson, echoes, progress }: Fit, call: Call, own: Reply | undefined): Node {
  const handedOut = [...echoes, ...progress.received].filter(({ isMarker }) => isMarker);
  const recall: Recall = (sample, saved) => {
    const reply = saved && (saved.exchange === lesson.earlier.length ? own : progress.steps[saved.exchange]?.reply);
    if (reply && saved.place.length === 0)
      return {
        ...(sample as JsonObject),
        status: reply.status,
        headers: responseOf(reply).headers,
        body: reply.body ?? reply.text ?? null,
      };
    const value = reply && valueAt(reply, saved.place);
    if (value !== undefined) return typeof sample === "string" ? asText(value) : value;
    return mapScalars(sample, (scalar) => echoed(scalar, handedOut)) as Json;
  };
  const root = allOf(...lesson.promises(recall, call));
  echoIn(root, [...echoes, ...progress.sent, marker(SAMPLE_HOST, call.host, call)]);
  return root;
}
