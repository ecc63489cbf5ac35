import { MIMEType } from "node:util";
import { StepError } from "../text/step-error";

/** A plain field has no type, and only a file has a name. */
export interface Part {
  field: string;
  bytes: Buffer;
  type?: string;
  fileName?: string;
}

/** A content type that the user set is kept. It gains a boundary, or lends its own. */
export function encodeParts(parts: readonly Part[], userType = "multipart/form-data"): { bytes: Buffer; type: string } {
  const userBoundary = new MIMEType(userType).params.get("boundary");
  const boundary = userBoundary || `----${crypto.randomUUID()}`;
  const pieces = parts.flatMap((part) => {
    if (`\r\n${part.bytes.toString("latin1")}`.includes(`\r\n--${boundary}`))
      throw new StepError(
        `The part "${part.field}" holds the boundary "${boundary}". Leave it out of the Content-Type.`,
      );
    return [Buffer.from(`--${boundary}\r\n${headOf(part)}\r\n`), part.bytes, Buffer.from("\r\n")];
  });
  return {
    bytes: Buffer.concat([...pieces, Buffer.from(`--${boundary}--\r\n`)]),
    type: userBoundary ? userType : `${userType.replace(/;\s*$/, "")}; boundary=${boundary}`,
  };
}

function headOf({ field, type, fileName }: Part): string {
  if (type && /[\r\n]/.test(type)) throw new StepError(`The type of the part "${field}" holds a line break.`);
  const quote = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const file = fileName === undefined ? "" : `; filename=${quote(fileName)}`;
  return `Content-Disposition: form-data; name=${quote(field)}${file}\r\n${type ? `Content-Type: ${type}\r\n` : ""}`;
}
