import { open } from "node:fs/promises";
import { RECORD_MEDIA_TYPE } from "../../attachment/format";
import type { Project } from "../../project/project";
import { encodingOf } from "../../text/encoding";
import { messageOf } from "../../text/words";
import { type Envelope, NewerFormat, RunLog, readRecord } from "./run-log";

/** Reads as much as can be read. What is lost makes the run incomplete, so that it is never shown as passing. */
export async function readMessageFile(file: string, project: Project): Promise<RunLog[]> {
  let log = new RunLog(project);
  const logs = [log];
  const handle = await open(file);
  const { buffer: start } = await handle.read(Buffer.alloc(3, " "), 0, 3, 0);
  let number = 0;
  // PowerShell saves redirected output as UTF-16.
  for await (const line of handle.readLines({ encoding: encodingOf(start) === "utf-8" ? "utf8" : "utf16le" })) {
    const text = line.trim();
    if (++number === 1 && text !== "" && !'{"meta":'.startsWith(text.slice(0, 8))) {
      throw new Error(`${file} is not one of Cucumber's message files. Make one with: --format message:run.ndjson`);
    }
    // Shards may have been joined into one file.
    if (number > 1 && text.startsWith('{"meta":')) {
      log = new RunLog(project);
      logs.push(log);
    }
    try {
      const envelope: Envelope = text === "" ? {} : JSON.parse(text);
      if (envelope.attachment?.mediaType === RECORD_MEDIA_TYPE) readRecord(envelope.attachment);
      // A run on Windows writes its paths with backslashes.
      for (const holder of [envelope.source, envelope.gherkinDocument, envelope.pickle, envelope.parseError?.source])
        if (holder?.uri) holder.uri = holder.uri.replaceAll("\\", "/");
      log.add(envelope);
    } catch (error) {
      if (error instanceof NewerFormat) throw new Error(`${file} cannot be read: ${messageOf(error)}.`);
      log.damage ??= `${file} is cut off or damaged at line ${number}.`;
    }
  }
  for (const run of logs)
    if (!run.ending && run.parseErrors.length === 0) run.damage ??= `${file} ends before its run did.`;
  return logs;
}
