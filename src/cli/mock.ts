import { createMock } from "../tools/mock/create";
import { summaryOf } from "../tools/mock/summary";
import { defineCommand, FINE, PROFILE_OPTIONS } from "./command";

const HELP = {
  summary: "Serves the contracts as a mock API, until Ctrl-C.",
  operands: "[PATHS…]",
  options: {
    port: { type: "string", value: "NUMBER", default: "4000", help: "The port to listen on, or 0 for a free one" },
    host: {
      type: "string",
      value: "ADDRESS",
      help: "The address to listen on. Default: 127.0.0.1, which only this machine can reach",
    },
    cors: {
      type: "string",
      value: "ORIGIN",
      multiple: true,
      help: "Lets web pages from this origin call the mock, as pages on localhost can",
    },
    delay: { type: "string", value: "MS", default: "0", help: "Waits so many milliseconds before each answer" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, async (values, paths) => {
  const port = Number(values.port);
  if (!/^\d+$/.test(values.port) || port > 65_535)
    throw new Error(`--port takes a number up to 65535, and not "${values.port}".`);
  if (!/^\d{1,6}$/.test(values.delay))
    throw new Error(`--delay takes a number of milliseconds, and not "${values.delay}".`);
  // Node would listen on every address.
  if (values.host === "") throw new Error("--host takes an address, such as 127.0.0.1.");
  const running = await createMock({
    ...values,
    paths,
    port,
    delay: Number(values.delay),
    watch: true,
    log: (line) => process.stdout.write(`${line}\n`),
  });
  const stopped = new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
  console.log(`The mock is at ${running.url}\n\n${summaryOf(running)}\n`);
  await stopped;
  await running.close();
  return FINE;
});
