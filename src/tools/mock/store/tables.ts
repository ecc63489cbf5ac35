import type { JsonObject } from "../../../json/value";

export const MOST_STORED_BYTES = 32 * 1024 * 1024;
/** A guess at what a row costs besides its text. It also bounds their number, to about 16,000. */
const BYTES_PER_ROW = 2048;
const MOST_DELETED_KEYS = 1000;

/** The rows of one collection below one parent, by key, in the order in which they were made. */
export interface Table {
  path: string;
  rows: Map<string, JsonObject>;
  /** The keys of the rows that callers made. What is nested below those starts empty. */
  made: Set<string>;
  /** The latest keys that callers deleted. */
  deleted: Set<string>;
  isChanged: boolean;
}

/** All the rows. Past a limit, those that were made or changed longest ago are forgotten. */
export class Tables {
  private readonly tables = new Map<string, Table>();
  /** The size of each changed row and each seeded table, the oldest first. */
  private readonly sizes = new Map<string, { bytes: number; forget(): void }>();
  private bytes = 0;

  get(path: string[], seed: () => [key: string, row: JsonObject][]): Table {
    const id = idOf(path);
    const known = this.tables.get(id);
    const table = known ?? {
      path: id,
      rows: new Map(seed()),
      made: new Set<string>(),
      deleted: new Set<string>(),
      isChanged: false,
    };
    this.tables.set(id, table);
    this.touch(`${id}?`, known ? undefined : BYTES_PER_ROW * (table.rows.size + 1), () => this.drop(table));
    return table;
  }

  set(table: Table, key: string, row: JsonObject, bytes: number): void {
    table.isChanged = true;
    if (!table.rows.has(key)) table.made.add(key);
    table.rows.set(key, row);
    this.touch(`${table.path}/${key}`, BYTES_PER_ROW + bytes, () => {
      table.rows.delete(key);
      table.made.delete(key);
    });
  }

  /** With all that is nested below it. `nested` are the names of the collections there. */
  delete(table: Table, key: string, nested: string[]): void {
    table.isChanged = true;
    table.rows.delete(key);
    table.made.delete(key);
    if (table.deleted.size >= MOST_DELETED_KEYS)
      table.deleted = new Set([...table.deleted].slice(MOST_DELETED_KEYS / 2));
    table.deleted.add(key);
    this.release(`${table.path}/${key}`);
    for (const name of nested) {
      const child = this.tables.get(`${table.path}/${idOf([key, name])}`);
      if (child) this.drop(child);
    }
  }

  /** Whether a caller could have got this key from the store. */
  hasKey(key: string): boolean {
    for (const { rows } of this.tables.values()) if (rows.has(key)) return true;
    return false;
  }

  /** After a reload, the tables that no caller has changed are seeded anew. */
  dropUnchanged(): void {
    for (const table of this.tables.values()) if (!table.isChanged) this.drop(table);
  }

  private drop({ path, rows }: Table): void {
    this.tables.delete(path);
    for (const id of [`${path}?`, ...Array.from(rows.keys(), (key) => `${path}/${key}`)]) this.release(id);
  }

  private touch(id: string, bytes = this.sizes.get(id)?.bytes ?? 0, forget: () => void): void {
    this.release(id);
    this.sizes.set(id, { bytes, forget });
    this.bytes += bytes;
    // Some room is made at a time, since finding the oldest is slow.
    for (const [oldest, entry] of this.bytes > MOST_STORED_BYTES ? this.sizes : []) {
      if (this.bytes <= MOST_STORED_BYTES * 0.95 || oldest === id) break;
      this.release(oldest);
      entry.forget();
    }
  }

  private release(id: string): void {
    this.bytes -= this.sizes.get(id)?.bytes ?? 0;
    this.sizes.delete(id);
  }
}

const idOf = (path: string[]): string => path.map(encodeURIComponent).join("/");
