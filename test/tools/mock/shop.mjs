import { readFileSync } from "node:fs";
import { Project, SUPPORT } from "../../helpers/project.mjs";

export const PASSWORD = "open-sesame-4711";

const support = `${SUPPORT}
const signInAs = (user) => async (setUp) => {
  await setUp.request("POST", "/login", { body: { user, password: process.env.SHOP_PASSWORD } });
};
defineSession("admin", signInAs("admin"));
defineSession("clerk", signInAs("clerk"));
defineWildcard("Sku", { test: (value) => value === "PEN-1", example: "PEN-1" });
defineWildcard("Lucky", (value) => value === 777);
Given("the shop is empty", () => {});
`;

export function shop(files = {}) {
  const feature = readFileSync(new URL("shop.feature", import.meta.url));
  return new Project({ "features/shop.feature": feature, "features/support/index.mjs": support, ...files });
}

/** Starts the command. `printed` waits for a text that comes after those waited for before. */
export async function serve(project, args = []) {
  const done = project.command(["mock", "--port", "0", ...args], { env: { SHOP_PASSWORD: PASSWORD } });
  let [output, from] = ["", 0];
  done.child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  async function printed(pattern) {
    for (;;) {
      const found = pattern.exec(output.slice(from));
      if (found) {
        from += found.index + found[0].length;
        return found;
      }
      const ended = await Promise.race([
        done,
        new Promise((resolve) => done.child.stdout.once("data", () => resolve())),
      ]);
      if (ended) throw new Error(ended.output);
    }
  }
  const [, url] = await printed(/The mock is at (\S+)/);
  const stop = () => done.child.kill("SIGINT") && done;
  return { url, start: output, printed, stop };
}
