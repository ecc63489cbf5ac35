import { fstatSync, WriteStream, writeFileSync, writeSync } from "node:fs";
import type { IFormatterOptions } from "@cucumber/cucumber";
import { failProcess } from "../../support/exit-code";
import { noticePage } from "./page/notice";
import { RunFormatter } from "./run-formatter";

/** In characters. */
const WRITTEN_AT_ONCE = 32 * 1024;

/** Writes the contract book. Its title is the format option `contracts.title`. */
class BookFormatter extends RunFormatter {
  private readonly title: string | undefined;
  /** The book's file, once it is open, unless the book goes to a terminal or a pipe. */
  private descriptor: number | undefined;

  constructor(options: IFormatterOptions) {
    super(options);
    this.title = options.parsedArgvOptions.contracts?.title;
    const { stream } = options;
    if (!(stream instanceof WriteStream)) return;
    const { fd } = stream as { fd?: number };
    if (typeof fd === "number") this.reserve(fd);
    else stream.once("open", (opened) => this.reserve(opened));
  }

  /** Cucumber has emptied the file. This page is what stays if the process is killed, and the book covers it if not. */
  private reserve(descriptor: number): void {
    if (!fstatSync(descriptor).isFile()) return;
    this.descriptor = descriptor;
    writeSync(descriptor, noticePage("The latest run is still going, or was stopped before its end."), 0);
  }

  protected conclude(): void {
    const { compileBook } = require("./book") as typeof import("./book");
    const { renderBook } = require("./page/page") as typeof import("./page/page");
    const { failForLint } = require("./lint") as typeof import("./lint");
    if (!this.run.hasSummary) for (const { text } of failForLint(this.run.log)) failProcess(text);
    let unwritten = "";
    for (const part of renderBook(compileBook([this.run.log], { title: this.title }))) {
      unwritten += part;
      if (unwritten.length < WRITTEN_AT_ONCE) continue;
      this.write(unwritten);
      unwritten = "";
    }
    this.write(unwritten);
  }

  /** A stream would hold the whole book in memory, and lose it if the process is ending. */
  private write(text: string): void {
    if (this.descriptor === undefined) this.log(Buffer.from(text));
    else writeFileSync(this.descriptor, text);
  }
}

export = BookFormatter;
