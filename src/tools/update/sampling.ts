import type { Project } from "../../cli/project";
import { temporaryFolder } from "../../project/write";
import { PROPOSALS_PARAMETER } from "../../runtime/updating/proposals";
import { type Sighting, takeSightings } from "../../runtime/updating/sightings";
import type { RunLog } from "../report/run-log";

/** Runs the scenarios `times` times. Every sighting names its scenario as the first log does. */
export async function sample(project: Project, times: number): Promise<{ logs: RunLog[]; sightings: Sighting[] }> {
  const folder = temporaryFolder();
  const worldParameters = { ...project.configuration.runtime.worldParameters, [PROPOSALS_PARAMETER]: folder };
  const logs: RunLog[] = [];
  const sightings: Sighting[] = [];
  while (logs.length < times) {
    if (times > 1) console.error(`Taking sample ${logs.length + 1} of ${times}…`);
    const log = await project.run({ worldParameters, dryRun: false, failFast: false, retry: 0, retryTagFilter: "" });
    if (log.attempts.length === 0) throw new Error("No scenario fits those arguments.");
    logs.push(log);
    // Ids are new in each run, but the order in which the scenarios are read is not.
    const order = new Map(Array.from(log.pickles.keys(), (id, index) => [id, index]));
    const firstIds = [...(logs[0] as RunLog).pickles.keys()];
    const indexOf = ({ pickleId }: Sighting): number => order.get(pickleId) ?? 0;
    const taken = takeSightings(folder).sort((left, right) => indexOf(left) - indexOf(right));
    for (const sighting of taken) {
      const steps = log.pickles.get(sighting.pickleId)?.steps ?? [];
      const written = JSON.stringify(steps.map(({ text, argument }) => [text, argument]));
      const pickleId = firstIds[indexOf(sighting)] ?? "";
      sightings.push({ ...sighting, pickleId, knowledge: { ...sighting.knowledge, written } });
    }
  }
  return { logs, sightings };
}
