import type { Socket } from "node:net";
import { Duplex } from "node:stream";
import { MAX_HEADER_KIB } from "../causes";

const STATUS_LINE = /^HTTP\/1\.\d (\d{3})(?: ([^\r\n]*))?\r\n/;
const HIDDEN = "x-hidden-from-undici-";

/**
 * Sits between undici and an HTTP/1.1 socket, and edits only the heads of messages. Without it, undici would fail on
 * what real servers send: a `100 Continue` or a `101` that it did not ask for, and a 204 or 304 that has a length.
 * It would also garble a reason phrase in Latin-1, and refuse request headers such as `Expect`.
 *
 * It relies on undici taking any Duplex as a socket, and writing a head in one piece. The wire tests guard both.
 */
export class HeadFilter extends Duplex {
  /** Of the current response, as the server wrote it. */
  statusLine: { status: number; statusText: string } | undefined;
  /** Whether any byte has come since the current request was written. */
  hasReceived = false;
  private editHead: ((head: string) => string) | undefined;
  /** The start of a response's head. Undefined once the final head has passed. */
  private partialHead: Buffer | undefined;
  private hasHidden = false;

  constructor(private readonly socket: Socket) {
    super({ decodeStrings: false });
    socket.on("data", (chunk: Buffer) => {
      this.hasReceived = true;
      if (!this.partialHead) this.push(chunk);
      else this.readHead(this.partialHead.length > 0 ? Buffer.concat([this.partialHead, chunk]) : chunk);
    });
    socket.on("end", () => this.push(null));
    socket.on("error", (error) => this.destroy(error));
  }

  startRequest(editHead: ((head: string) => string) | undefined): void {
    this.editHead = editHead;
    this.partialHead = Buffer.alloc(0);
    this.statusLine = undefined;
    this.hasReceived = this.hasHidden = false;
  }

  /** A response header's name as the server wrote it. */
  originalName(name: string): string {
    return this.hasHidden ? name.replace(HIDDEN, "") : name;
  }

  private readHead(received: Buffer): void {
    let bytes = received;
    for (let end = bytes.indexOf("\r\n\r\n"); end >= 0; end = bytes.indexOf("\r\n\r\n")) {
      const head = bytes.toString("latin1", 0, end + 4);
      const [, code, statusText = ""] = STATUS_LINE.exec(head) ?? [];
      const status = Number(code);
      if (status >= 100 && status < 200 && status !== 101) {
        bytes = bytes.subarray(head.length);
        continue;
      }
      if (code) this.statusLine = { status, statusText };
      if ([101, 204, 304].includes(status)) bytes = Buffer.concat([this.bodiless(head), bytes.subarray(head.length)]);
      this.release(bytes);
      return;
    }
    // What cannot be the start of a head goes to undici, which says what is wrong with it.
    const mayBeHead = "HTTP/".startsWith(bytes.toString("latin1", 0, 5)) && !bytes.includes("\n\n");
    if (mayBeHead && bytes.length <= 2 * MAX_HEADER_KIB * 1024) this.partialHead = bytes;
    else this.release(bytes);
  }

  /** The head as a 204 that declares no length. */
  private bodiless(head: string): Buffer {
    this.hasHidden = true;
    const hidden = head.replace(/^(?=content-length:|transfer-encoding:)/gim, HIDDEN);
    return Buffer.from(hidden.replace(/ \d{3}/, " 204"), "latin1");
  }

  private release(bytes: Buffer): void {
    this.partialHead = undefined;
    this.push(bytes);
  }

  override _read(): void {}

  override _writev(chunks: { chunk: string | Buffer; encoding: BufferEncoding }[], done: () => void): void {
    this.socket.cork();
    for (const { chunk, encoding } of chunks) {
      this.socket.write(this.editHead?.(chunk as string) ?? chunk, encoding);
      this.editHead = undefined;
    }
    this.socket.uncork();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.socket.destroy();
    done(error);
  }

  /** With this and `unref`, undici keeps an idle connection from holding the process open. */
  ref(): void {
    this.socket.ref();
  }

  unref(): void {
    this.socket.unref();
  }
}
