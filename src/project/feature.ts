import { isUtf8 } from "node:buffer";
import { type Contract, contractOf } from "../contract/contract";
import { type GherkinDocument, type Pickle, parseGherkin } from "../contract/gherkin";
import { explainParseError, type LintProblem, lintEncoding } from "../contract/lint";
import { messageOf } from "../text/words";
import type { Project } from "./project";

/** One feature file, read as Cucumber would read it. */
export interface Feature {
  file: string;
  text: string;
  /** Undefined if Gherkin could not parse it. */
  document?: GherkinDocument;
  pickles: Pickle[];
  contracts: Contract[];
  /** Why the file cannot be read. It then has no contracts. */
  problems: LintProblem[];
}

const DAMAGED = "this line has a damaged character, probably a letter with an accent. The file must be saved as UTF-8.";

export function readFeature(project: Project, file: string, language = "en"): Feature {
  const bytes = project.files.bytes(file);
  const text = bytes.toString();
  const unreadable = (...problems: LintProblem[]): Feature => ({ file, text, pickles: [], contracts: [], problems });
  const encodingProblem = lintEncoding(text);
  if (encodingProblem) return unreadable(encodingProblem);
  let parsed: ReturnType<typeof parseGherkin>;
  try {
    parsed = parseGherkin(file, text, language);
  } catch (error) {
    const isStep = (words: string): boolean => project.vocabulary.find(words) !== undefined;
    const errors = (error as { errors?: unknown[] }).errors ?? [error];
    return unreadable(
      ...errors.map((each) => {
        const { location } = each as { location?: { line: number; column?: number } };
        return explainParseError({ source: { uri: file, location }, message: messageOf(each) }, text, isStep);
      }),
    );
  }
  const { document, pickles } = parsed;
  const contracts = pickles.map((pickle) => contractOf(document, pickle, project.vocabulary));
  // A run accepts a legacy code page in comments and names, so only a step's text counts.
  const damaged = isUtf8(bytes)
    ? undefined
    : contracts.flatMap(({ steps }) => steps).find(({ written }) => JSON.stringify(written).includes("\ufffd"));
  if (damaged) return unreadable({ line: damaged.line, column: damaged.column, message: DAMAGED });
  return { file, text, document, pickles, contracts, problems: [] };
}
