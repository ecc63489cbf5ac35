import { ConnectionError, DeadlineError, TransferError } from "../../http/causes";
import { transfer } from "../../http/client";
import type { HttpRequest } from "../../http/message";
import type { ConnectionOptions, TlsSettings } from "../../http/transport";
import { originOf } from "../../http/url";
import type { JsonObject } from "../../json/value";
import type { Project } from "../../project/project";
import { durationText, within } from "../../project/settings/deadline";
import { StepError } from "../../text/step-error";
import { indent, messageOf, reveal } from "../../text/words";
import type { Runtime } from "../runtime";
import { Exchange, type RequestContext } from "./exchange";

export interface PreparedRequest extends RequestContext {
  request: HttpRequest;
  timeout: number;
  followRedirects: boolean;
  verifyTls: boolean | undefined;
  sendCookies: boolean;
  /** Hangs up after so many. */
  events: number | undefined;
  /** The API's address, if it has one. */
  api: string | undefined;
  /** It goes to the app that this process serves. */
  isForApp: boolean;
  /** For that app's request object. */
  appProperties?: JsonObject;
}

/** A request got no response. */
export class RequestError extends StepError {
  constructor(
    readonly code: "timed-out" | "unreachable" | "failed",
    readonly context: Pick<RequestContext, "title" | "endpoint">,
    problem: string,
  ) {
    super(`${context.title} ${problem}`);
  }
}

function tlsSettingsOf({ settings, files }: Project): TlsSettings {
  const { ca, cert, key, verify } = settings.tls;
  const read = (pem: string | Buffer): string => {
    try {
      return typeof pem !== "string" || pem.includes("-----BEGIN") ? pem.toString() : files.bytes(pem).toString();
    } catch (error) {
      throw new StepError(`a file in the tls setting cannot be read (${(error as NodeJS.ErrnoException).code}).`);
    }
  };
  return { ca: ca && [ca].flat().map(read), cert: cert && read(cert), key: key && read(key), verify };
}

function routeFor(project: Project, { verifyTls, api, isForApp }: PreparedRequest): ConnectionOptions {
  const { proxy, http2, socketPath } = project.settings;
  const given = project.cached(tlsSettingsOf);
  const tls = { ...given, verify: verifyTls ?? given.verify };
  if (isForApp) return { tls, proxy: false };
  // The path is not made absolute, since a socket's path may have only about 100 characters.
  return { tls, proxy, http2, socket: socketPath && api ? { origin: originOf(api), path: socketPath } : undefined };
}

/** Sends a request through the plugins. `timeLeft` can shorten its time limit. */
export async function perform(
  { project, transport, apps }: Runtime,
  plan: PreparedRequest,
  timeLeft?: number,
): Promise<Exchange> {
  const { maxBodyBytes } = project.settings;
  const timeout = Math.min(plan.timeout, timeLeft ?? Infinity);
  const named = { title: plan.title, endpoint: plan.endpoint };
  // One from before belongs to no request of ours.
  apps.takeError();
  apps.properties = plan.appProperties;
  try {
    let request = { ...plan.request, headers: { ...plan.request.headers } };
    for (const plugin of project.plugins) {
      if (!plugin.beforeRequest) continue;
      request = (await within(timeout, `the plugin ${plugin.name}`, plugin.beforeRequest(request))) ?? request;
      request.headers = lastOfEachName(request.headers);
    }
    const done = await transfer(request, {
      transport,
      route: routeFor(project, plan),
      deadline: performance.now() + timeout,
      maxBodyBytes,
      events: plan.events,
      followRedirects: plan.followRedirects,
      cookies: plan.identity.cookies,
      sendCookies: plan.sendCookies,
      home: plan.home,
    });
    for (const plugin of project.plugins) {
      if (!plugin.afterResponse) continue;
      done.response =
        (await within(timeout, `the plugin ${plugin.name}`, plugin.afterResponse(done.response, done.request))) ??
        done.response;
    }
    return new Exchange(done, plan, project.contentHandlers, apps.takeError());
  } catch (error) {
    if (error instanceof DeadlineError) {
      // Under polling the poll's deadline ended it, so a longer timeout would not help.
      const longer =
        timeLeft === undefined
          ? " To wait longer, raise the timeout setting or use the step: requests time out after N seconds"
          : "";
      const advice = error.isStream
        ? " For a stream that does not end, put this step before the request: only the first 3 events are read"
        : longer;
      const problem = `timed out: ${error.message} within ${durationText(timeout)}.${advice}${appErrorText(apps.takeError())}`;
      throw new RequestError("timed-out", named, problem);
    }
    if (!(error instanceof TransferError || error instanceof StepError)) throw error;
    const code = error instanceof ConnectionError ? "unreachable" : "failed";
    throw new RequestError(code, named, `failed: ${messageOf(error)}${appErrorText(apps.takeError())}`);
  } finally {
    apps.properties = undefined;
  }
}

/** What the app in this process threw, with the frames of its own code. */
export function appErrorText(error: Error | undefined): string {
  const lines = (error?.stack ?? error?.message)
    ?.split("\n")
    .filter((line) => !/^\s+at .*(?:node_modules|node:|app-server\.js)/.test(line));
  return lines ? `\n\nThe app threw:\n\n${indent(reveal(lines.slice(0, 12).join("\n")))}` : "";
}

/** A plugin that sets `Authorization` means to replace `authorization`. */
function lastOfEachName(headers: HttpRequest["headers"]): HttpRequest["headers"] {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}
