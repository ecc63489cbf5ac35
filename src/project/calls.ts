import type { ActionOf } from "../contract/action";
import type { Contract, Step } from "../contract/contract";
import { contractOf } from "../contract/contract";
import { withOneRow } from "../contract/gherkin";
import { jsonIn } from "../json/parse";
import { asText } from "../json/print";
import type { Json } from "../json/value";
import { splitAtVariables } from "../template/bind/variables";
import type { Source } from "../template/syntax/source";
import type { VariableSyntax } from "../template/syntax/syntax";
import { camelCase, freeName } from "../text/names";
import { once } from "../text/once";
import { StepError } from "../text/step-error";
import { didYouMean } from "../text/suggest";
import { series } from "../text/words";
import type { DefinedScenario } from "./definitions/scenarios";
import type { Project } from "./project";
import { readRows } from "./rows";

/** One use of a defined scenario. */
export interface DefinitionCall {
  definition: DefinedScenario;
  /** Its steps, with the arguments in place. */
  contract(): Contract;
  /** Arguments that its steps read from a variable. A text is for the caller to fill in, with the caller's own `${unique}`. */
  bindings: [variable: string, value: { text: Source } | { value: Json }][];
  /** The file and line of its row, if it is for one. */
  row?: string;
}

export const DEEPEST_CALL = 16;
/** Pasted into a step, these would end a string or begin a variable. */
const UNSAFE_TO_PASTE = /["'\\\n<]|\$\{/;

/** The calls that a step makes: one, or one for each row. `callers` are the definitions that are under way. */
export function callsOf(
  { definition: name, args, values = [], rows }: ActionOf<"call">,
  project: CallContext,
  callers: DefinedScenario[],
  textOf: (source: Source) => string,
): DefinitionCall[] {
  const definition = project.definedScenarios.step(name);
  refuseCircle(definition, callers);
  const given = new Map<string, Source>(definition.parameters.map((column, index) => [column, args[index] as Source]));
  for (const [{ text: column }, value] of values) {
    refuseUnknownColumn(column, definition, "this table");
    if (given.has(column)) throw new StepError(`"${column}" is given twice.`);
    given.set(column, value);
  }
  if (!rows) return [callWith(definition, given, new Map(), project, callers.length)];

  const file = project.locateFile(textOf(rows), rows.file ?? "");
  const fromRows = [...given].filter(([, { text }]) => /^<.+>$/.test(text));
  for (const [column] of fromRows) given.delete(column);
  return readRows(project.files, file).map(({ place, cells }) => {
    const own = new Map(cells);
    for (const [column, { text }] of fromRows) {
      if (!cells.has(text.slice(1, -1)))
        throw new StepError(`${place} has no column "${text.slice(1, -1)}". It has: ${[...cells.keys()].join(", ")}`);
      own.delete(text.slice(1, -1));
      own.set(column, cells.get(text.slice(1, -1)) ?? null);
    }
    for (const column of own.keys()) {
      refuseUnknownColumn(column, definition, file);
      if (given.has(column))
        throw new StepError(`"${column}" is given both by this step and by ${file}. In the step, write "<${column}>".`);
    }
    return { ...callWith(definition, given, own, project, callers.length), row: place };
  });
}

/** The call that signs in, or undefined if no scenario is tagged as this session. */
export function sessionCallOf(
  name: string,
  project: CallContext,
  callers: DefinedScenario[],
): DefinitionCall | undefined {
  const definition = project.definedScenarios.session(name);
  if (!definition) return undefined;
  if (project.code.sessions.find(name))
    throw new StepError(
      `The session "${name}" is both at ${definition.file}:${definition.line} and in defineSession. Keep one.`,
    );
  refuseCircle(definition, callers);
  return callWith(definition, new Map(), new Map(), project, callers.length);
}

export type CallContext = Pick<Project, "definedScenarios" | "vocabulary" | "files" | "locateFile" | "code">;

function callWith(
  definition: DefinedScenario,
  given: Map<string, Source>,
  cells: Map<string, Json>,
  { vocabulary }: CallContext,
  depth: number,
): DefinitionCall {
  const [pasted, bindings] = [new Map<string, string>(), [] as DefinitionCall["bindings"]];
  const bind = (column: string, value: DefinitionCall["bindings"][number][1]): void => {
    const variable = freeName(`_${camelCase(column)}_${depth}`, (name) => bindings.some(([other]) => other === name));
    bindings.push([variable, value]);
    pasted.set(column, `\${${variable}}`);
  };
  for (const [column, text] of given) {
    if (text.text.includes("${")) bind(column, { text });
    else pasted.set(column, text.text);
  }
  for (const [column, value] of cells) {
    const data = typeof value === "string" && /^[[{]/.test(value) ? jsonIn(value) : undefined;
    if (UNSAFE_TO_PASTE.test(asText(value))) bind(column, { value: data ?? value });
    else pasted.set(column, asText(value));
  }
  const contract = once(() => {
    const { document, pickle } = withOneRow(definition.document, definition.scenario, pasted);
    return contractOf(document, pickle, vocabulary);
  });
  return { definition, contract, bindings };
}

/** The variable that a text consists of. Such an argument keeps its type. */
export function soleVariableIn(source: Source): VariableSyntax | undefined {
  const [only, other] = splitAtVariables(source).filter((part) => part !== "");
  return typeof only === "object" && other === undefined ? only : undefined;
}

/** Cucumber alone can run a project's own step. */
export function refuseOwnStep({ action, mistake }: Step): void {
  if (action.kind === "pending") throw new StepError("This step is still to be written.");
  if (action.kind !== "unknown") return;
  throw (
    mistake ??
    new StepError(
      "A defined scenario can use only the steps of cucumber-contracts and other defined steps. For code, use defineFactory.",
    )
  );
}

function refuseCircle(definition: DefinedScenario, callers: DefinedScenario[]): void {
  if (callers.includes(definition)) {
    const circle = [...callers.slice(callers.indexOf(definition)), definition].map(({ name }) => `"${name}"`);
    throw new StepError(`"${definition.name}" uses itself, in a circle: ${circle.join(" → ")}`);
  }
  if (callers.length >= DEEPEST_CALL)
    throw new StepError(`Defined steps are nested past the limit of ${DEEPEST_CALL} levels.`);
}

function refuseUnknownColumn(column: string, { name, defaults }: DefinedScenario, where: string): void {
  if (defaults.has(column)) return;
  const advice = didYouMean(column, defaults.keys()) ?? `It has ${series([...defaults.keys()], "and")}.`;
  throw new StepError(`"${column}" in ${where} is not a column of the Examples of "${name}". ${advice}`);
}
