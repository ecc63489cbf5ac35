import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { writeFiles } from "../../dist/project/write.js";
import { Folder, ROOT } from "../helpers/project.mjs";

const listing = (folder) => readdirSync(folder.root, { recursive: true }).sort();
const posixOnly = { skip: process.platform === "win32" };

test("files are created with their folders, and a replaced one keeps its mode and its link", posixOnly, () => {
  const folder = new Folder({ "real.txt": "old" });
  chmodSync(folder.path("real.txt"), 0o640);
  symlinkSync("real.txt", folder.path("link.txt"));
  const longest = `${"n".repeat(251)}.txt`;
  writeFiles(["link.txt", "a/b/new.txt", longest].map((name) => ({ path: folder.path(name), content: name })));
  expect([folder.read("real.txt"), folder.read("a/b/new.txt")]).to.eql(["link.txt", "a/b/new.txt"]);
  expect(statSync(folder.path("real.txt")).mode & 0o777).to.equal(0o640);
  expect(lstatSync(folder.path("link.txt")).isSymbolicLink()).to.equal(true);
  expect(listing(folder)).to.eql(["a", "a/b", "a/b/new.txt", "link.txt", longest, "real.txt"]);
});

for (const [kind, last, cause] of [
  ["is below a file", { path: "kept.txt/c.txt" }, "ENOTDIR"],
  ["is a folder", { path: "folder" }, "EISDIR"],
  ["must be new, but exists", { path: "kept.txt", isNew: true }, "EEXIST"],
]) {
  test(`if the last file ${kind}, it is named, and no file or folder changes`, posixOnly, () => {
    const folder = new Folder({ "old.txt": "old", "kept.txt": "kept", "folder/in.txt": "" });
    const before = listing(folder);
    const files = [{ path: "old.txt" }, { path: "a/b/new.txt", isNew: true }, last];
    expect(() => writeFiles(files.map((file) => ({ ...file, path: folder.path(file.path), content: "new" })))).to.throw(
      new RegExp(`/${last.path} could not be written: .* \\(${cause}\\)\\. No file was changed\\.$`),
    );
    expect([listing(folder), folder.read("old.txt"), folder.read("kept.txt")]).to.eql([before, "old", "kept"]);
  });
}

for (const [signal, code] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 })) {
  test(`${signal} between two files lets the write finish, and removes the temporary folder`, posixOnly, async () => {
    const folder = new Folder({ "tmp/.keep": "" });
    const script = `
      const { temporaryFolder, writeFiles } = require(${JSON.stringify(`${ROOT}dist/project/write.js`)});
      const second = { path: "b", get content() { process.kill(process.pid, "${signal}"); return "2"; } };
      writeFiles([{ path: "a", content: "1" }, second]);
      fs.writeFileSync(temporaryFolder() + "/response", "secret");
      setTimeout(() => {}, 60_000);`;
    const result = await folder.run(process.execPath, ["-e", script], { env: { TMPDIR: folder.path("tmp") } });
    expect([result.code, listing(folder)], result.output).to.eql([code, ["a", "b", "tmp", "tmp/.keep"]]);
  });
}
