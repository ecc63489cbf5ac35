import { PassThrough } from "node:stream";
import { tooLarge } from "../causes";
import { decompress, decompressing } from "../decompress";
import { EventCounter, isStream } from "../events";
import type { HeaderMap } from "../message";
import type { SendOptions } from "../transport";

/** Collects a response's body, up to its end or to the last event that is wanted. */
export class BodyReader {
  readonly counter: EventCounter | undefined;
  private readonly chunks: Buffer[] = [];
  private size = 0;
  private received = 0;
  /** Events are counted as they come, so a compressed stream of them is decoded as it comes. */
  private readonly stream: PassThrough | undefined;

  constructor(
    private readonly headers: HeaderMap,
    private readonly options: SendOptions,
    private readonly resolve: (body: Buffer) => void,
    private readonly reject: (error: Error) => void,
  ) {
    if (!options.events || !isStream(headers)) return;
    const counter = new EventCounter(headers, options.events);
    this.counter = counter;
    this.stream = new PassThrough();
    const decoded = decompressing(this.stream, headers);
    decoded.on("error", reject).on("end", () => resolve(Buffer.concat(this.chunks)));
    decoded.on("data", (chunk: Buffer) => {
      this.add(counter.take(chunk));
      if (counter.hasEnough) resolve(Buffer.concat(this.chunks));
      if (counter.hasEnough || this.size > options.maxBodyBytes) decoded.destroy();
    });
  }

  /** Whether fewer bytes have come than the Content-Length says. */
  get isShort(): boolean {
    return this.received < Number(this.headers["content-length"]);
  }

  write(chunk: Buffer): void {
    this.received += chunk.length;
    if (this.stream) this.stream.write(chunk);
    else this.add(chunk);
  }

  end(): void {
    if (this.stream) this.stream.end();
    else this.resolve(decompress(Buffer.concat(this.chunks, this.size), this.headers, this.options.maxBodyBytes));
  }

  private add(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size > this.options.maxBodyBytes) this.reject(tooLarge(this.options.maxBodyBytes));
  }
}
