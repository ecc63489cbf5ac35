import { serve } from "../../http/app-server";
import { normalizeBaseUrl } from "../../http/url";
import { within } from "./deadline";
import { perSettings, type Settings, settings } from "./settings";

let served: { under: Settings; url: string | undefined } | undefined;

export const configuredUrl = perSettings(({ baseUrl }) => baseUrl && normalizeBaseUrl(baseUrl));

export function appUrl(): string | undefined {
  return served?.url;
}

export function isAppReady(): boolean {
  return served !== undefined && served.under === settings();
}

/** Serves the `app` setting, unless it is already up or another address outranks it. */
export async function startApp(): Promise<void> {
  const under = settings();
  const { app, baseUrl, timeout } = under;
  served = { under, url: app && !baseUrl ? await within(timeout, "Starting the app", serve(app)) : undefined };
}
