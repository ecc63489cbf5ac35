import { statSync } from "node:fs";
import { parseJson } from "../../json/parse";
import type { Json } from "../../json/value";
import type { Source } from "../../template/source";
import { decodeStrictly } from "../../text/encoding";
import { StepError } from "../../text/step-error";
import { matchSubject } from "../checks/compare";
import { maskedCause } from "../checks/subject";
import { matchText } from "../checks/text";
import { quoteStart } from "../exchange-record";
import { fail } from "../failure";
import { outputFilters } from "../output-filters";
import type { Scenario } from "../scenario";
import { settings } from "../settings";
import { commandLineOf } from "./command-line";
import { type Finished, runCommand } from "./run";

type Stream = "stdout" | "stderr";

const STREAM_NAMES = { stdout: "output", stderr: "error output" };
const shells = new WeakMap<Scenario, Shell>();

export function shellOf(scenario: Scenario): Shell {
  const shell = shells.get(scenario) ?? new Shell(scenario);
  shells.set(scenario, shell);
  return shell;
}

/** The commands of one scenario. */
class Shell {
  private latest: (Finished & { summary: string; checked: boolean }) | undefined;
  private readonly filters: ((output: string) => string)[] = [];

  constructor(private readonly scenario: Scenario) {
    scenario.finalChecks.push(() => this.refuseUncheckedExit());
  }

  async run(command: Source, folder?: Source): Promise<void> {
    const { scenario } = this;
    this.refuseUncheckedExit();
    const cwd = folder ? scenario.text(folder) : ".";
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory())
      throw new StepError(`There is no folder "${cwd}" to run the command in.`);
    const title = `\`${command.text}\``;
    const limits = { timeout: scenario.conversation.timeout, maxBytes: settings().maxBodyBytes };
    const finished = await runCommand(commandLineOf(command, scenario.variables), { title, cwd, ...limits });
    const ending = typeof finished.exit === "number" ? `exited with ${finished.exit}` : `was ended by ${finished.exit}`;
    this.latest = { ...finished, summary: `${title} ${ending}`, checked: false };
  }

  addFilter(name: string): void {
    this.filters.push(outputFilters.get(name));
  }

  checkExit(expected: number): void {
    const result = this.result();
    result.checked = true;
    if (result.exit !== expected) fail(`${result.summary}, but the contract expects ${expected}.${this.evidence()}`);
  }

  matchText(stream: Stream, written: Source): void {
    matchText(this.scenario, `${this.result().summary}, but its ${STREAM_NAMES[stream]}`, this.text(stream), written);
  }

  matchJson(written: Source): void {
    const { scenario } = this;
    const [{ summary, exit, checked }, text] = [this.result(), this.text("stdout")];
    const parse = (json: string): Json => parseJson(json, { maxDepth: settings().maxDepth });
    let value: Json;
    try {
      value = parse(text);
    } catch {
      fail(`${summary}, but its output is not valid JSON: ${maskedCause(() => parse(scenario.masks().text(text)))}`);
    }
    if ((exit === 0 || checked) && scenario.updater?.repairs(written, value)) return;
    matchSubject(scenario, summary, { value, name: "its output" }, scenario.template(written));
  }

  private result(): NonNullable<Shell["latest"]> {
    if (this.latest) return this.latest;
    throw new StepError('No command has run yet. First use a step such as: When I run "ls"');
  }

  private text(stream: Stream): string {
    const result = this.result();
    const text =
      decodeStrictly(result[stream], "utf-8") ??
      fail(`${result.summary}, but its ${STREAM_NAMES[stream]} is not valid UTF-8.`);
    return this.filters.reduce((filtered, filter) => filter(filtered), text);
  }

  private evidence(): string {
    const stream = this.result().stderr.length > 0 ? "stderr" : "stdout";
    const text = this.scenario.masks().text(this.result()[stream].toString());
    return text === "" ? "" : ` Its ${STREAM_NAMES[stream]} begins:\n\n${quoteStart(text)}`;
  }

  private refuseUncheckedExit(): void {
    if (!this.latest || this.latest.checked || this.latest.exit === 0) return;
    fail(`${this.latest.summary}, and no step checked its exit code.${this.evidence()}`);
  }
}
