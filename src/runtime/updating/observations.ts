import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseJson } from "../../json/parse";
import { stringify } from "../../json/print";
import type { Json, JsonObject } from "../../json/value";
import type { Head } from "../../template/edit/message";
import type { Knowledge } from "../../template/infer/known";
import type { Source } from "../../template/syntax/source";

/** What one run of one step saw: all that the command needs to revise the step's contract. */
export interface Observation {
  pickleId: string;
  /** The step's file and line. */
  step: string;
  source: Source;
  /** Whether the contract is a template or a text. A text has `...` for its secrets. */
  isText: boolean;
  /** Whether that text fits as it is written. */
  holds: boolean;
  /** Set for a full response that is still to be recorded. */
  head?: Head;
  data: {
    value: Json;
    /** The variables that the contract reads. */
    read: JsonObject;
    /** Those that the scenario had by then. */
    variables: JsonObject;
  };
  knowledge: Knowledge;
  /** The shapes that the scenario defined for itself. */
  shapes: Source[];
  /** The keys and values that hold a secret, and the names of the fields that are one. */
  private: string[];
  withheld: string[];
  /** The step ran as part of a defined scenario that another used, and its contract did not hold there. */
  isCalled?: boolean;
  /** The response's status, if no step expects it. */
  unexpected?: string;
}

export function saveObservations(folder: string, observations: Observation[]): void {
  const packed = observations.map((observation) => ({ ...observation, data: stringify(observation.data) }));
  writeFileSync(join(folder, `${randomUUID()}.json`), JSON.stringify(packed), { mode: 0o600 });
}

/** Empties the folder, since responses may hold secrets. */
export function takeObservations(folder: string): Observation[] {
  return readdirSync(folder).flatMap((name) => {
    const packed: (Observation & { data: string })[] = readWhole(join(folder, name));
    rmSync(join(folder, name));
    const unpack = (data: string): Observation["data"] =>
      parseJson(data, { maxDepth: Infinity }) as Observation["data"];
    return packed.map((observation) => ({ ...observation, data: unpack(observation.data) }));
  });
}

/** A scenario that met a full disk has left only the start of its file. */
function readWhole<Content>(file: string): Content {
  try {
    return JSON.parse(readFileSync(file, "utf8"));
  } catch {
    const advice = "Free some space there, or name another folder in TMPDIR";
    throw new Error(
      `A temporary file in ${dirname(dirname(file))} could not be written. No file was changed. ${advice}.`,
    );
  }
}
