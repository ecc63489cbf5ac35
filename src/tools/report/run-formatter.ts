import { Formatter, type IFormatterOptions } from "@cucumber/cucumber";
import { withSteps } from "../../steps/vocabulary";
import { supportProject } from "../../support/project";
import { type Envelope, RunLog } from "./run-log";
import { leaveBooksAlone } from "./watch";

/** What our formatters share within one run. */
interface Run {
  log: RunLog;
  /** The summary reports the mistakes in features. Without one, the book's formatter does. */
  hasSummary: boolean;
}

const runs = new WeakMap<object, Run>();

/** A formatter that has its say once, when the run ends or is cut off. */
export abstract class RunFormatter extends Formatter {
  protected readonly run: Run;

  constructor(options: IFormatterOptions) {
    super(options);
    const { eventBroadcaster: events } = options;
    this.run = runs.get(events) ?? { log: new RunLog(withSteps(supportProject)), hasSummary: false };
    if (!runs.has(events)) events.on("envelope", (envelope: Envelope) => this.run.log.add(envelope));
    runs.set(events, this.run);
    leaveBooksAlone();
    process.on("exit", this.cutOff);
  }

  /** It cannot wait for anything, since the process may be ending. */
  protected abstract conclude(): void;

  /** Before version 13, Cucumber ends the process with no word to its formatters when a `BeforeAll` fails. */
  private readonly cutOff = (): void => {
    this.run.log.damage = "The run stopped before its end.";
    this.conclude();
  };

  override async finished(): Promise<void> {
    process.off("exit", this.cutOff);
    this.conclude();
    await super.finished();
  }
}
