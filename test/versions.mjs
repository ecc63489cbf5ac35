// npm run test:versions. It downloads each Node, so npm test leaves it out.
import { describe } from "node:test";
import { tarball, testInstalled } from "./helpers/installed.mjs";

const packed = await tarball();

// Each range in engines and peerDependencies is tried at both ends. npm test has Cucumber's last 12.
for (const [node, cucumber] of [
  ["20.19.0", "11.3.0"],
  ["20", "12.0.0"],
  ["22.13.0", "12"],
  ["24.0.0", "13.0.0"],
  ["24", "13"],
]) {
  describe(`Node ${node} with Cucumber ${cucumber}`, () => testInstalled(packed, { node, cucumber }));
}
