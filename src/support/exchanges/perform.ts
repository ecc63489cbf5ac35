import { readFileSync } from "node:fs";
import { DeadlineError, TransferError } from "../../http/causes";
import { transfer } from "../../http/client";
import type { TlsSettings } from "../../http/dispatchers";
import type { HttpRequest } from "../../http/message";
import { StepError } from "../../text/step-error";
import { messageOf } from "../../text/words";
import { plugins } from "../extending/plugins";
import { durationText, within } from "../settings/deadline";
import { perSettings, settings } from "../settings/settings";
import { type Circumstances, Exchange } from "./exchange";

export interface Plan extends Circumstances {
  request: HttpRequest;
  timeout: number;
  followRedirects: boolean;
  verifyTls: boolean | undefined;
  sendCookies: boolean;
  /** The app served here is never reached through a proxy. */
  direct: boolean;
}

export class TimedOut extends StepError {}

const tlsSettings = perSettings(({ tls: { ca, cert, key, verify } }): TlsSettings => {
  const read = (pem: string | Buffer): string => {
    try {
      return typeof pem !== "string" || pem.includes("-----BEGIN") ? pem.toString() : readFileSync(pem, "utf8");
    } catch (error) {
      throw new StepError(`a file in the tls setting cannot be read (${(error as NodeJS.ErrnoException).code}).`);
    }
  };
  return { ca: ca && [ca].flat().map(read), cert: cert && read(cert), key: key && read(key), verify };
});

/** Sends a request through the plugins. `timeLeft` can shorten its time limit. */
export async function perform(plan: Plan, timeLeft = plan.timeout): Promise<Exchange> {
  const { maxBodyBytes, proxy } = settings();
  const timeout = Math.min(plan.timeout, timeLeft);
  try {
    let request = { ...plan.request, headers: { ...plan.request.headers } };
    for (const plugin of plugins()) {
      if (!plugin.beforeRequest) continue;
      request = (await within(timeout, `the plugin ${plugin.name}`, plugin.beforeRequest(request))) ?? request;
      request.headers = lastOfEachName(request.headers);
    }
    const tls = tlsSettings();
    const done = await transfer(request, {
      route: {
        tls: { ...tls, verify: plan.verifyTls ?? tls.verify },
        proxy: plan.direct ? false : proxy,
        connectTimeout: plan.timeout,
      },
      deadline: performance.now() + timeout,
      maxBodyBytes,
      followRedirects: plan.followRedirects,
      cookies: plan.identity.cookies,
      sendCookies: plan.sendCookies,
      home: plan.home,
    });
    for (const plugin of plugins()) {
      if (!plugin.afterResponse) continue;
      done.response =
        (await within(timeout, `the plugin ${plugin.name}`, plugin.afterResponse(done.response, done.request))) ??
        done.response;
    }
    return new Exchange(done, plan);
  } catch (error) {
    if (error instanceof DeadlineError) {
      const advice = "To wait longer, raise the timeout setting or use the step: requests time out after N seconds";
      throw new TimedOut(`${plan.title} timed out: ${error.message} within ${durationText(timeout)}. ${advice}`);
    }
    if (error instanceof TransferError || error instanceof StepError)
      throw new StepError(`${plan.title} failed: ${messageOf(error)}`);
    throw error;
  }
}

/** A plugin that sets `Authorization` means to replace `authorization`. */
function lastOfEachName(headers: HttpRequest["headers"]): HttpRequest["headers"] {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}
