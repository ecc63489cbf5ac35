import { valueAt } from "../../json/path";
import { asText } from "../../json/print";
import { type Json, type JsonObject, mapScalars } from "../../json/value";
import type { Secrets } from "../../support/secrets/secrets";
import type { Node } from "../../template/tree";
import { type Call, SAMPLE_HOST } from "../call";
import type { Echo } from "../choosing/align";
import type { Fit } from "../choosing/choose";
import { isRefusal, type Recall, type Reply } from "../lesson";
import { replyKeeping } from "./compose";
import { echoed, echoIn } from "./echo";
import { allOf } from "./nodes";
import { responseOf } from "./wire";
import { wishedBody } from "./wishes";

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
  const whole = keeping(fits);
  if (whole || fits.length === 1) return whole;
  let [chosen, reply] = [[best], keeping([best])];
  for (const fit of reply ? fits.slice(1) : []) {
    const wider = keeping([...chosen, fit]);
    if (wider) [chosen, reply] = [[...chosen, fit], wider];
  }
  return reply;
}

function promisesOf({ lesson, echoes, progress }: Fit, call: Call, own: Reply | undefined): Node {
  const host: Echo = { kind: "value", at: [], from: SAMPLE_HOST, to: call.host, isMarker: true, call };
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
  echoIn(root, [...echoes, ...progress.sent, host]);
  return root;
}
