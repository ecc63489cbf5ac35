import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import type { Source } from "../template/syntax/source";
import { notUtf8 } from "../text/encoding";
import { StepError } from "../text/step-error";
import { count } from "../text/words";
import type { Action, Data, Pair } from "./action";
import type { Row } from "./examples";
import { refill, rowOf } from "./examples";
import { type GherkinDocument, type GherkinStep, type PickleStep, writtenStep } from "./gherkin";
import { columnNear } from "./lint/outlines";
import { partsOf } from "./parts";

export interface DocString extends Source {
  /** The word after the opening quotes, such as `xml`. */
  mediaType?: string;
}

const isDamaged = (text = ""): boolean => text.includes("\ufffd");

/** One step of a feature. It gives each argument as text that knows its place in the file. */
export class FeatureStep {
  readonly file: string;
  readonly written: GherkinStep;
  private readonly row: Row | undefined;

  constructor(
    document: GherkinDocument,
    readonly pickleStep: PickleStep,
  ) {
    this.file = document.uri ?? "";
    this.written = writtenStep(document, pickleStep);
    this.row = rowOf(document, pickleStep.astNodeIds[1]);
  }

  get line(): number {
    return this.written.location.line;
  }

  get column(): number {
    return this.written.location.column ?? 1;
  }

  /** An argument within the step's own line. */
  inline(text: string): Source {
    const offset = Math.max(0, this.pickleStep.text.lastIndexOf(text));
    return { text, file: this.file, line: this.line, indent: this.column - 1 + this.written.keyword.length + offset };
  }

  docString(): DocString {
    const { content, mediaType } =
      this.pickleStep.argument?.docString ?? this.lacks('a doc string, between two lines of """');
    const { line = 0, column = 1 } = this.written.docString?.location ?? {};
    return { text: content, mediaType, file: this.file, line: line + 1, indent: column - 1 };
  }

  table(): Source[][] {
    const { rows } = this.pickleStep.argument?.dataTable ?? this.lacks("a table");
    return rows.map(({ cells }, row) =>
      cells.map(({ value }, index) => {
        const { line, column = 1 } = this.written.dataTable?.rows[row]?.cells[index]?.location ?? this.written.location;
        return { text: value, file: this.file, line, indent: column - 1 };
      }),
    );
  }

  /** A table of names and values, without a heading. */
  pairs(): Pair[] {
    const rows = this.table();
    const width = rows[0]?.length ?? 0;
    if (width === 2) return rows as Pair[];
    throw new StepError(`This table has ${count(width, "column")}. It needs two: a name and a value on each row.`);
  }

  /** A doc string, or a table that is read in the given way. */
  data(table: "pairs" | "rows"): Data {
    if (!this.pickleStep.argument?.dataTable) return { template: this.docString() };
    return table === "pairs" ? { pairs: this.pairs() } : { rows: this.table() };
  }

  lacks(what: string): never {
    const markdown = this.file.endsWith(".md")
      ? " In Markdown, a doc string is a fenced block, and a table is indented by 2 to 5 spaces."
      : "";
    throw new StepError(`This step needs ${what} below it.${markdown}`);
  }

  /** Fails if Cucumber has silently made something else of the step than its writer meant. */
  refuseMisreading(action: Action): void {
    this.refuseDamagedText();
    if (action.kind === "send" && this.row) this.refuseUnfilledAddress(this.row);
  }

  /** Gherkin pastes a cell in as it is, where its quote would end a template's string. */
  keepCellsInStrings(action: Action): void {
    const { row, written } = this;
    if (!row || ![...row.values()].some((cell) => /["'\\\n]/.test(cell))) return;
    const cells = written.dataTable?.rows.flatMap(({ cells }) => cells.map(({ value }) => value)) ?? [];
    for (const { role, source, hasStrings } of partsOf(action)) {
      if (!hasStrings && role !== "template" && role !== "data" && role !== "shape") continue;
      const texts = source.line === this.line ? [written.text] : [written.docString?.content ?? "", ...cells];
      source.text =
        texts.map((text) => refill(source.text, text, row)).find((text) => text !== undefined) ?? source.text;
    }
  }

  /** With a mistyped column in its URL, an outline would get a 404 for the wrong reason. */
  private refuseUnfilledAddress(row: Row): void {
    const unfilled = this.written.text.match(/<[\w -]+>/g)?.find((name) => this.pickleStep.text.includes(name));
    // A name that is nearly a column's is reported by the feature's lint.
    if (
      unfilled &&
      !columnNear(
        unfilled.slice(1, -1),
        [...row.keys()].map((name) => name.slice(1, -1)),
      )
    )
      throw new StepError(`${unfilled} is not a column of the Examples. To send < and >, write %3C and %3E.`);
  }

  /** Cucumber reads a file in a legacy code page silently, with U+FFFD for each accent. */
  private refuseDamagedText(): void {
    const { text, argument } = this.pickleStep;
    const isInTable = argument?.dataTable?.rows.some(({ cells }) => cells.some(({ value }) => isDamaged(value)));
    if (!isDamaged(text) && !isDamaged(argument?.docString?.content) && !isInTable) return;
    if (!existsSync(this.file) || !isUtf8(readFileSync(this.file))) throw notUtf8(this.file, this.line);
  }
}
