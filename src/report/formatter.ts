import { Formatter, type IFormatterOptions } from "@cucumber/cucumber";
import { type Envelope, RunLog } from "./run-log";

/** Writes the contract book. Its title is the format option `contracts.title`. */
class BookFormatter extends Formatter {
  private readonly run = new RunLog();
  private readonly title: string | undefined;

  constructor(options: IFormatterOptions) {
    super(options);
    this.title = options.parsedArgvOptions.contracts?.title;
    options.eventBroadcaster.on("envelope", (envelope: Envelope) => this.run.add(envelope));
  }

  override async finished(): Promise<void> {
    const { compileBook } = require("./book") as typeof import("./book");
    const { renderBook } = require("./page/page") as typeof import("./page/page");
    // The stream queues every part, and bytes take half the room of text.
    for (const part of renderBook(compileBook([this.run], { title: this.title }))) this.log(Buffer.from(part));
    await super.finished();
  }
}

export = BookFormatter;
