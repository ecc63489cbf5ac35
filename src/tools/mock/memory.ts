import { isRead } from "./call";
import type { Happening } from "./lesson";

const MOST_BYTES = 32 * 1024 * 1024;
const MOST_FOR_A_KEY = 64;

/** A guess, with room for the headers. */
const sizeOf = ({ bytes }: Happening): number => 2048 + bytes;

/** What has happened, under the values that it is about. Those that have gone unused longest are forgotten. */
export class Memory {
  private readonly lists = new Map<string, Happening[]>();
  private bytes = 0;

  has(key: string): boolean {
    return this.lists.has(key);
  }

  /** Oldest first. */
  about(keys: string[]): Happening[] {
    return [...new Set(keys.flatMap((key) => (this.has(key) ? this.touch(key) : [])))].sort(
      (left, right) => left.time - right.time,
    );
  }

  add(happening: Happening, keys: Iterable<string>): void {
    for (const key of keys) {
      const list = this.touch(key);
      list.push(happening);
      this.bytes += sizeOf(happening);
      if (list.length <= MOST_FOR_A_KEY) continue;
      // Reading a thing many times must not wipe out what was done to it, nor that it was made.
      const reads = list.filter(({ call }) => isRead(call));
      this.release(list.splice(reads.length > MOST_FOR_A_KEY / 4 ? list.indexOf(reads[0] as Happening) : 1, 1));
    }
    // Some room is made at a time, since finding the oldest is slow.
    for (const [key, list] of this.bytes > MOST_BYTES ? this.lists : []) {
      if (this.bytes <= MOST_BYTES * 0.95) break;
      this.lists.delete(key);
      this.release(list);
    }
  }

  private touch(key: string): Happening[] {
    const list = this.lists.get(key) ?? [];
    this.lists.delete(key);
    this.lists.set(key, list);
    return list;
  }

  private release(forgotten: Happening[]): void {
    for (const happening of forgotten) this.bytes -= sizeOf(happening);
  }
}
