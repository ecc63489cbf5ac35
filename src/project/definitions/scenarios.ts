import type { Location } from "../../contract/diagnostic";
import { rowOf } from "../../contract/examples";
import type { GherkinDocument, GherkinScenario } from "../../contract/gherkin";
import { likelyLanguageOf, parseGherkin, placeOf } from "../../contract/gherkin";
import type { StepName } from "../../contract/vocabulary";
import { addTo, groupBy } from "../../text/group-by";
import { StepError } from "../../text/step-error";
import { escapeRegExp, series } from "../../text/words";
import type { ProjectFiles } from "../files";
import { isFeatureFile } from "../files";

/** A scenario that others can use: as a step if it is tagged `@define`, or as a session. */
export interface DefinedScenario extends StepName, Location {
  /** The first row of its Examples. */
  defaults: ReadonlyMap<string, string>;
  document: GherkinDocument;
  scenario: GherkinScenario;
}

const SESSION_TAG = "@session:";

/** A quick test of a feature's text: false only if it defines no step and no session. */
export const mayDefine = (text: string): boolean => text.includes("@define") || text.includes(SESSION_TAG);
const PARAMETER = /"<([^<>]+)>"/g;

/** Two names that differ only in what they call their arguments are one step. */
const keyOf = (name: string): string => name.replace(PARAMETER, '"…"');

/** The scenarios that are tagged `@define` or `@session:NAME`, whichever scenarios a run selects. */
export class DefinedScenarios {
  private readonly stepsByName = new Map<string, DefinedScenario[]>();
  readonly sessions = new Map<string, DefinedScenario[]>();

  private readonly texts = new Map<string, string>();

  constructor(files: ProjectFiles, folders: string[]) {
    const features = new Set(folders.flatMap((folder) => files.list(folder)).filter(isFeatureFile));
    for (const file of [...features].sort()) {
      const text = files.isFolder(file) ? "" : files.bytes(file).toString();
      this.texts.set(file, text);
      if (mayDefine(text)) this.read(file, text);
    }
  }

  get steps(): DefinedScenario[] {
    return [...this.stepsByName.values()].flat();
  }

  step(name: string): DefinedScenario {
    return only(this.stepsByName.get(keyOf(name)) ?? [], `The step "${name}"`);
  }

  session(name: string): DefinedScenario | undefined {
    const all = this.sessions.get(name);
    return all && only(all, `The session "${name}"`);
  }

  /** Where any scenario, tagged or not, seems to have this name. It is only for advice, so no file is parsed. */
  placeOfName(name: string): string | undefined {
    const heading = new RegExp(`^[ \\t]*[\\p{L} ]+: *${escapeRegExp(name)}[ \\t\\r]*$`, "mu");
    for (const [file, text] of this.texts) {
      const index = text.includes(name) ? text.search(heading) : -1;
      if (index >= 0) return `${file}:${text.slice(0, index).split("\n").length}`;
    }
    return undefined;
  }

  private read(file: string, text: string): void {
    let parsed: ReturnType<typeof parseGherkin>;
    try {
      parsed = parseGherkin(file, text, likelyLanguageOf(text));
    } catch {
      // Cucumber and `check` report the mistake. Until it is mended, the file's steps are undefined.
      return;
    }
    const { document, pickles } = parsed;
    for (const [scenario, [pickle]] of groupBy(pickles, (pickle) => placeOf(document, pickle).scenario)) {
      const tags = new Set(pickle?.tags.map(({ name }) => name));
      const row = rowOf(document, pickle?.astNodeIds[1]) ?? [];
      const defaults = new Map(Array.from(row, ([column, value]) => [column.slice(1, -1), value]));
      const { name, location } = scenario;
      const parameters = Array.from(name.matchAll(PARAMETER), ([, column = ""]) => column).filter((each) =>
        defaults.has(each),
      );
      const definition = {
        name,
        parameters,
        isOutline: defaults.size > 0,
        defaults,
        document,
        scenario,
        file,
        ...location,
      };
      if (tags.has("@define") && name !== "") addTo(this.stepsByName, keyOf(name), definition);
      for (const tag of tags)
        if (tag.startsWith(SESSION_TAG)) addTo(this.sessions, tag.slice(SESSION_TAG.length), definition);
    }
  }
}

function only(definitions: DefinedScenario[], subject: string): DefinedScenario {
  const [first, second] = definitions;
  if (first && !second) return first;
  const places = series(
    definitions.map(({ file, line }) => `${file}:${line}`),
    "and",
  );
  throw new StepError(
    first ? `${subject} is defined more than once, at ${places}. Keep one.` : `${subject} is no longer defined.`,
  );
}
