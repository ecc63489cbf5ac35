import { statSync } from "node:fs";
import type { ActionOf, ShellAction } from "../../contract/action";
import { parseJson } from "../../json/parse";
import type { Json } from "../../json/value";
import type { Source } from "../../template/syntax/source";
import { decodeStrictly } from "../../text/encoding";
import { StepError } from "../../text/step-error";
import type { Checker } from "../checks/checking";
import { matchSubject } from "../checks/compare";
import { maskedCause } from "../checks/subject";
import { matchText } from "../checks/text";
import { fail, failFor } from "../exchanges/failure";
import { quoteStart } from "../exchanges/record";
import { commandLineOf } from "./command-line";
import { type Finished, runCommand } from "./run";

type Stream = "stdout" | "stderr";

const STREAM_NAMES = { stdout: "output", stderr: "error output" };

/** The commands of one scenario. */
export class Shell {
  private latest: (Finished & { summary: string; checked: boolean }) | undefined;
  private readonly filters: ((output: string) => string)[] = [];

  constructor(private readonly checker: Checker) {}

  runAction(action: ShellAction, timeout: number): unknown {
    switch (action.kind) {
      case "shellFilter":
        return this.filters.push(this.checker.scope.project.code.outputFilters.get(action.name.text));
      case "shellRun":
        return this.run(action, timeout);
      case "shellExit":
        return this.checkExit(action.code);
      case "shellText":
        return matchText(
          this.checker,
          this.result(),
          `its ${STREAM_NAMES[action.stream]}`,
          this.text(action.stream),
          action.text,
        );
      case "shellJson":
        return this.matchJson(action.template);
      default:
        return action satisfies never;
    }
  }

  private async run({ command, folder }: ActionOf<"shellRun">, timeout: number): Promise<void> {
    const { scope } = this.checker;
    this.refuseUncheckedExit();
    const cwd = folder ? scope.text(folder) : ".";
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory())
      throw new StepError(`There is no folder "${cwd}" to run the command in.`);
    const title = `\`${command.text}\``;
    const limits = { timeout, maxBytes: scope.project.settings.maxBodyBytes };
    const finished = await runCommand(commandLineOf(command, scope.variables), { title, cwd, ...limits });
    const ending = typeof finished.exit === "number" ? `exited with ${finished.exit}` : `was ended by ${finished.exit}`;
    this.latest = { ...finished, summary: `${title} ${ending}`, checked: false };
  }

  private checkExit(expected: number): void {
    const result = this.result();
    result.checked = true;
    if (result.exit !== expected) failFor(result, `the contract expects ${expected}.${this.evidence()}`);
  }

  private matchJson(written: Source): void {
    const { checker } = this;
    const [{ exit, checked }, text] = [this.result(), this.text("stdout")];
    const parse = (json: string): Json => parseJson(json, { maxDepth: checker.scope.project.settings.maxDepth });
    let value: Json;
    try {
      value = parse(text);
    } catch {
      failFor(this.result(), `its output is not valid JSON: ${maskedCause(() => parse(checker.masks().text(text)))}`);
    }
    if ((exit === 0 || checked) && checker.repairs?.(written, value)) return;
    matchSubject(checker, this.result(), { value, name: "its output" }, checker.scope.template(written));
  }

  private result(): NonNullable<Shell["latest"]> {
    if (this.latest) return this.latest;
    throw new StepError('No command has run yet. First use a step such as: When I run "ls"');
  }

  private text(stream: Stream): string {
    const result = this.result();
    const text =
      decodeStrictly(result[stream], "utf-8") ?? failFor(result, `its ${STREAM_NAMES[stream]} is not valid UTF-8.`);
    return this.filters.reduce((filtered, filter) => filter(filtered), text);
  }

  private evidence(): string {
    const stream = this.result().stderr.length > 0 ? "stderr" : "stdout";
    const text = this.checker.masks().text(this.result()[stream].toString());
    return text === "" ? "" : ` Its ${STREAM_NAMES[stream]} begins:\n\n${quoteStart(text)}`;
  }

  refuseUncheckedExit(): void {
    if (!this.latest || this.latest.checked || this.latest.exit === 0) return;
    fail(`${this.latest.summary}, and no step checked its exit code.${this.evidence()}`);
  }
}
