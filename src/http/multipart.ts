import { MIMEType } from "node:util";

export interface Upload {
  field: string;
  fileName: string;
  type: string;
  bytes: Buffer;
}

/** A content type that the user set is kept. It gains a boundary, or lends its own. */
export async function encodeMultipart(
  fields: readonly (readonly [string, string])[],
  uploads: readonly Upload[],
  userType = "multipart/form-data",
): Promise<{ bytes: Buffer; type: string }> {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  for (const { field, fileName, type, bytes } of uploads) form.append(field, new Blob([bytes], { type }), fileName);
  const encoded = new Response(form);
  const boundary = new MIMEType(encoded.headers.get("content-type") ?? "").params.get("boundary") as string;
  const bytes = Buffer.from(await encoded.arrayBuffer());
  const userBoundary = new MIMEType(userType).params.get("boundary");
  if (!userBoundary) return { bytes, type: `${userType.replace(/;\s*$/, "")}; boundary=${boundary}` };
  return { bytes: Buffer.from(bytes.toString("latin1").split(boundary).join(userBoundary), "latin1"), type: userType };
}
