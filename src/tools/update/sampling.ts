import { temporaryFolder } from "../../project/write";
import { type Observation, takeObservations } from "../../runtime/updating/observations";
import { PROPOSALS_PARAMETER } from "../../runtime/updating/proposals";
import type { RunLog } from "../report/run-log";
import type { Workspace } from "../workspace/workspace";
import type { Left } from "./decide";

/** Runs the scenarios `times` times. Every observation names its scenario as the first log does. */
export async function sample(
  workspace: Workspace,
  times: number,
): Promise<{ logs: RunLog[]; observations: Observation[]; stale: Left[] }> {
  const folder = temporaryFolder();
  const worldParameters = { ...workspace.configuration.runtime.worldParameters, [PROPOSALS_PARAMETER]: folder };
  const logs: RunLog[] = [];
  const observations: Observation[] = [];
  while (logs.length < times) {
    if (times > 1) console.error(`Taking sample ${logs.length + 1} of ${times}…`);
    const log = await workspace.run({ worldParameters, dryRun: false, failFast: false, retry: 0, retryTagFilter: "" });
    if (log.attempts.length === 0) throw new Error("No scenario fits those arguments.");
    logs.push(log);
    // Ids are new in each run, but the order in which the scenarios are read is not.
    const order = new Map(Array.from(log.pickles.keys(), (id, index) => [id, index]));
    const firstIds = [...(logs[0] as RunLog).pickles.keys()];
    const indexOf = ({ pickleId }: Observation): number => order.get(pickleId) ?? 0;
    const taken = takeObservations(folder).sort((left, right) => indexOf(left) - indexOf(right));
    for (const observation of taken) {
      const steps = log.pickles.get(observation.pickleId)?.steps ?? [];
      const written = JSON.stringify(steps.map(({ text, argument }) => [text, argument]));
      const pickleId = firstIds[indexOf(observation)] ?? "";
      observations.push({ ...observation, pickleId, knowledge: { ...observation.knowledge, written } });
    }
  }
  const own = observations.filter(({ isCalled }) => !isCalled);
  const revised = new Set(own.map(({ step }) => step));
  const unselected = new Set(observations.map(({ step }) => step).filter((step) => !revised.has(step)));
  const reason = "it is in a defined scenario, which is updated only from its own run. Select that scenario too";
  return { logs, observations: own, stale: Array.from(unselected, (place) => ({ place, reason })) };
}
