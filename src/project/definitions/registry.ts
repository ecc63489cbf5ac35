import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";

/** The things of one kind that support code has defined by name. */
export class Registry<Entry> {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly kind: string,
    private readonly definer: string,
  ) {}

  define(name: string, entry: Entry): void {
    if (this.entries.has(name)) throw new StepError(`${this.definer}: the ${this.kind} "${name}" is already defined.`);
    this.entries.set(name, entry);
  }

  find(name: string): Entry | undefined {
    return this.entries.get(name);
  }

  get(name: string, howToDefine = `Define it in a support file: ${this.definer}("${name}", …)`): Entry {
    const entry = this.entries.get(name);
    if (entry !== undefined) return entry;
    const advice = didYouMean(name, this.names()) ?? howToDefine;
    throw new StepError(`There is no ${this.kind} "${name}". ${advice}`);
  }

  get size(): number {
    return this.entries.size;
  }

  names(): string[] {
    return [...this.entries.keys()];
  }
}
