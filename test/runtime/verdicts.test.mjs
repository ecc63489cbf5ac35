// Each case in verdicts.json stands for a kind of wrong verdict, or for the honest contract that is nearest to one.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { after, describe, test } from "node:test";
import { expect } from "chai";
import { FORMATTER, Project, SUPPORT } from "../helpers/project.mjs";

const CASES = JSON.parse(readFileSync(new URL("verdicts.json", import.meta.url), "utf8"));

async function serve(responses = [{}]) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers, socket } = request;
    const answer = responses[Math.min(requests.length, responses.length - 1)];
    const { status = 200, body = {}, text, raw, drop } = answer;
    requests.push({ line: `${method} ${url}`, headers, body: String(await buffer(request)) });
    if (drop) socket.destroy();
    else if (raw) socket.end(Buffer.from(raw));
    else {
      response.writeHead(status, { "content-type": "application/json", ...answer.headers });
      response.end(text ?? (typeof body === "string" ? body : JSON.stringify(body)));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  after(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

describe("verdicts", { concurrency: 2 }, () => {
  for (const { name, steps, feature, file = "a.feature", files, responses, ...wanted } of CASES) {
    test(`${name}: ${wanted.expect}`, async () => {
      const { url, requests } = await serve(responses);
      const project = new Project({
        ...files,
        [`features/${file}`]: (feature ?? ["Feature: F", "Scenario: s", ...steps]).join("\n"),
        "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${url}" });`,
      });
      const { code, output } = await project.cucumber(["--format", `"${FORMATTER}":"book.html"`]);
      const [book, last] = [project.read("book.html"), requests.at(-1)];
      expect(code, output).to.equal(wanted.expect === "passes" ? 0 : 1);
      expect(book).to.include("</html>");
      if (wanted.sent) expect(requests.map(({ line }) => line)).to.eql(wanted.sent);
      if (wanted.sentBody) expect(JSON.parse(last.body)).to.eql(wanted.sentBody);
      if (wanted.sentHeader)
        expect(Object.entries(last.headers).map((pair) => pair.join(": "))).to.include(wanted.sentHeader);
      if (wanted.says) expect(output).to.match(new RegExp(wanted.says));
      if (wanted.hides) expect(output + book).not.to.include(wanted.hides);
    });
  }
});
