import { formatterHelpers, type IFormatterOptions } from "@cucumber/cucumber";
import type { PickleStep } from "../../../contract/gherkin";
import { RunFormatter } from "../run-formatter";
import type { Attempt, Envelope } from "../run-log";
import { outcomeOf, type Paint, SIGNS } from "./totals";

const { KeywordType } = formatterHelpers;
const KEYWORDS: Record<string, keyof typeof KeywordType> = { Action: "Event", Outcome: "Outcome" };

/** In milliseconds. A write for each scenario would take longer than its request. */
const SIGNS_EVERY = 100;

/** Shows a sign for each scenario, and then each cause of failure once. */
class SummaryFormatter extends RunFormatter {
  private signs = "";
  private timer: NodeJS.Timeout | undefined;

  constructor(options: IFormatterOptions) {
    super(options);
    this.run.hasSummary = true;
    options.eventBroadcaster.on("envelope", ({ testCaseFinished }: Envelope) => {
      if (!testCaseFinished || testCaseFinished.willBeRetried) return;
      const outcome = outcomeOf(this.run.log.latest as Attempt);
      this.signs += this.paint(outcome, SIGNS[outcome]);
      this.timer ??= setTimeout(() => this.showSigns(), SIGNS_EVERY).unref();
    });
  }

  private showSigns(): void {
    clearTimeout(this.timer);
    this.log(this.signs);
    [this.signs, this.timer] = ["", undefined];
  }

  private readonly paint: Paint = (outcome, text) => {
    if (process.env.NO_COLOR || outcome === "unfinished") return text;
    const { forStatus } = this.colorFns;
    return forStatus(outcome.toUpperCase() as Parameters<typeof forStatus>[0])(text);
  };

  protected conclude(): void {
    this.showSigns();
    const { summaryOf } = require("./summary") as typeof import("./summary");
    const snippetFor = (pickleStep: PickleStep): string =>
      this.snippetBuilder.build({
        keywordType: KeywordType[KEYWORDS[pickleStep.type ?? ""] ?? "Precondition"],
        pickleStep,
      });
    const annotates = process.env.GITHUB_ACTIONS === "true" && this.stream === process.stdout;
    this.log(summaryOf(this.run.log, { paint: this.paint, snippetFor, annotates }));
  }
}

export = SummaryFormatter;
