import { isRead } from "./request";
import type { RequestLogEntry } from "./stub";

const MOST_BYTES = 32 * 1024 * 1024;
const MOST_FOR_A_KEY = 64;

/** A guess, with room for the headers. */
const sizeOf = ({ bytes }: RequestLogEntry): number => 2048 + bytes;

/** What has happened, under the values that it is about. Those that have gone unused longest are forgotten. */
export class RequestLog {
  private readonly lists = new Map<string, RequestLogEntry[]>();
  private bytes = 0;

  has(key: string): boolean {
    return this.lists.has(key);
  }

  /** Oldest first. */
  about(keys: string[]): RequestLogEntry[] {
    return [...new Set(keys.flatMap((key) => (this.has(key) ? this.touch(key) : [])))].sort(
      (left, right) => left.time - right.time,
    );
  }

  add(entry: RequestLogEntry, keys: Iterable<string>): void {
    for (const key of keys) {
      const list = this.touch(key);
      list.push(entry);
      this.bytes += sizeOf(entry);
      if (list.length <= MOST_FOR_A_KEY) continue;
      // Reading a thing many times must not wipe out what was done to it, nor that it was made.
      const reads = list.filter(({ call }) => isRead(call));
      this.release(list.splice(reads.length > MOST_FOR_A_KEY / 4 ? list.indexOf(reads[0] as RequestLogEntry) : 1, 1));
    }
    // Some room is made at a time, since finding the oldest is slow.
    for (const [key, list] of this.bytes > MOST_BYTES ? this.lists : []) {
      if (this.bytes <= MOST_BYTES * 0.95) break;
      this.lists.delete(key);
      this.release(list);
    }
  }

  private touch(key: string): RequestLogEntry[] {
    const list = this.lists.get(key) ?? [];
    this.lists.delete(key);
    this.lists.set(key, list);
    return list;
  }

  private release(forgotten: RequestLogEntry[]): void {
    for (const entry of forgotten) this.bytes -= sizeOf(entry);
  }
}
