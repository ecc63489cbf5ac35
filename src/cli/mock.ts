import { parseArgs } from "node:util";
import { createMock } from "../tools/mock/create";
import { summaryOf } from "../tools/mock/summary";
import { FINE } from "./command";

const OPTIONS = {
  port: { type: "string", default: "4000" },
  host: { type: "string" },
  cors: { type: "string", multiple: true },
  profile: { type: "string", short: "p", multiple: true },
  config: { type: "string", short: "c" },
} as const;

export async function mock(args: string[]): Promise<number> {
  const { values, positionals: paths } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const port = Number(values.port);
  if (!/^\d+$/.test(values.port) || port > 65_535)
    throw new Error(`--port takes a number up to 65535, and not "${values.port}".`);
  // Node would listen on every address.
  if (values.host === "") throw new Error("--host takes an address, such as 127.0.0.1.");
  // Whatever was reading the log may go away.
  process.stdout.on("error", () => {});
  const running = await createMock({
    ...values,
    paths,
    port,
    watch: true,
    log: (line) => process.stdout.write(`${line}\n`),
  });
  const stopped = new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
  console.log(`The mock is at ${running.url}\n\n${summaryOf(running)}\n`);
  await stopped;
  await running.close();
  return FINE;
}
