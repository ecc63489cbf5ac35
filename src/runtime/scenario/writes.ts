import { getOrAdd } from "../../text/group-by";
import type { HttpSession } from "../exchanges/http-session";
import { perform } from "../exchanges/perform";
import { RequestBuilder } from "../exchanges/request-builder";

export const WRITES_EXISTING = "@writes:existing";
/** Only our mock answers this path, and with this header. */
export const MOCK_PROBE = { path: "/__contracts/mock", header: "x-contracts-mock" };

/** Whether a scenario may change or delete what it did not make. */
export async function mayWriteExisting(http: HttpSession): Promise<boolean> {
  const { runtime, knownApiUrl } = http;
  if (runtime.project.settings.writeExisting) return true;
  if (knownApiUrl === undefined) return false;
  return getOrAdd(runtime.isMockAt, knownApiUrl, async () => {
    const prepared = http.prepare({ method: "GET", url: MOCK_PROBE.path }, new RequestBuilder(runtime.project));
    const exchange = await perform(runtime, prepared).catch(() => undefined);
    return exchange?.response.headers[MOCK_PROBE.header] === "true";
  });
}
