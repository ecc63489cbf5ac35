import type { Source } from "../../template/syntax/source";
import { count } from "../../text/words";
import { failFor } from "../exchanges/failure";
import type { Checking } from "./checking";
import { responseBytes } from "./subject";

export function checkBytes(checking: Checking, name: Source): void {
  const { exchange, scope } = checking;
  const file = scope.project.locateFile(scope.text(name), name.file ?? "");
  const [wanted, got] = [scope.project.files.bytes(file), responseBytes(checking)];
  if (wanted.equals(got)) return;
  let same = 0;
  while (same < wanted.length && wanted[same] === got[same]) same++;
  const sizes =
    wanted.length === got.length
      ? `Both have ${count(got.length, "byte")}`
      : `It has ${count(got.length, "byte")} and the file has ${wanted.length}`;
  const parting =
    same === Math.min(wanted.length, got.length)
      ? "the shorter is the start of the longer"
      : `they first differ at byte ${same + 1}`;
  failFor(
    exchange,
    `its body (${exchange.mediaType ?? "of no stated type"}) is not the file ${file}. ${sizes}, and ${parting}.`,
  );
}
