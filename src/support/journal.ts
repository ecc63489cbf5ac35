import type { Json } from "../json/value";
import type { Outcome } from "../match/run";
import {
  RECORD_VERSION,
  type ScenarioRecord,
  type ShapeRecord,
  type StepRecord,
  type StepText,
} from "../record/format";
import { RowBuilder } from "../record/rows";
import type { Exchange } from "./exchange";
import { recordExchange } from "./exchange-record";
import type { PickleStep } from "./gherkin";
import type { Secrets } from "./secrets";

interface Entry {
  endpoint?: string;
  exchange?: Exchange;
  /** `name` is that of the table's first row. */
  check?: { name: string; value: Json; outcome: Outcome };
}

/** What each step did. It becomes a record only when the scenario ends, once every secret is known. */
export class Journal {
  /** The index of the step that is running. */
  step = -1;
  private readonly entries = new Map<number, Entry>();

  get current(): Entry {
    const entry = this.entries.get(this.step) ?? {};
    this.entries.set(this.step, entry);
    return entry;
  }

  get exchanges(): Exchange[] {
    return [...this.entries.values()].flatMap((entry) => entry.exchange ?? []);
  }

  /** It belongs to the latest step that sent a request, which under polling is an earlier one. */
  addExchange(exchange: Exchange): void {
    const sender = [...this.entries.values()].findLast((entry) => entry.endpoint !== undefined);
    (sender ?? this.current).exchange = exchange;
  }

  /** Makes a check write to the current step's entry, even when polling repeats it during a later step. */
  pin(check: () => void): () => void {
    const own = this.step;
    return () => {
      const running = this.step;
      this.step = own;
      try {
        check();
      } finally {
        this.step = running;
      }
    };
  }

  toRecord(pickleSteps: readonly PickleStep[], api: string | undefined, secrets: Secrets): ScenarioRecord {
    const builder = new RowBuilder(secrets);
    const steps = pickleSteps.flatMap((pickleStep, index): StepRecord[] => {
      const { endpoint, exchange, check } = this.entries.get(index) ?? {};
      const masked = secrets.isEmpty ? undefined : maskedIfNeeded(pickleStep, secrets);
      if (!endpoint && !check && !masked) return [];
      const { matcher, findings } = check?.outcome ?? {};
      return [
        {
          index,
          masked,
          endpoint: endpoint && secrets.text(endpoint),
          exchange: exchange && recordExchange(exchange, secrets),
          rows:
            check &&
            matcher &&
            builder.build(secrets.text(check.name), matcher.node, { matcher, value: check.value }, findings),
        },
      ];
    });
    return {
      version: RECORD_VERSION,
      api: api && secrets.text(api.replace(/\/\/[^/]*@/, "//")),
      steps,
      shapes: describeShapes(builder),
    };
  }
}

/** Describing one shape can bring up another, which the loop then reaches too. */
export function describeShapes(builder: RowBuilder): ShapeRecord[] {
  const shapes: ShapeRecord[] = [];
  for (const [name, { node, sample }] of builder.shapes) shapes.push({ name, rows: builder.build(name, node, sample) });
  return shapes;
}

export function stepTextOf({ text, argument }: PickleStep, mask = (part: string): string => part): StepText {
  return {
    text: mask(text),
    docString: argument?.docString && mask(argument.docString.content),
    table: argument?.dataTable?.rows.map((row) => row.cells.map((cell) => mask(cell.value))),
  };
}

function maskedIfNeeded(step: PickleStep, secrets: Secrets): StepText | undefined {
  const masked = stepTextOf(step, (part) => secrets.text(part));
  return JSON.stringify(masked) === JSON.stringify(stepTextOf(step)) ? undefined : masked;
}
